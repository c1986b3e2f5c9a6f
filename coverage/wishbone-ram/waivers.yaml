- bins: ram_bus.kindByTermination.rmw,err
  reason: >
    The RAM answers ERR by address alone, so the read of such a cycle fails first,
    and the master ends its bus cycle at an ERR before it comes to the write.
