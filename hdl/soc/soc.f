-F ../or1200/or1200.f
-F ../crossbar/crossbar.f
-F ../dma/dma.f
-F ../pci_bridge/pci_bridge.f
../wishbone_ram/wishbone_ram.sv
soc_pkg.sv
soc.sv
