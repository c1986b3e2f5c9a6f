"""tsuvm's kernel as a cocotb test. docs/protocol.md is the contract, and ../../kernel the reference."""
