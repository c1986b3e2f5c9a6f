../common/priority_round_robin.sv
dma_pkg.sv
dma_channel.sv
dma_engine.sv
dma_registers.sv
dma_slave.sv
dma_master.sv
dma.sv
