// A reset that asserts at once and ends on the second clock edge after its cause.
module reset_synchronizer (
    input  logic clk_i,
    input  logic rst_ni,
    output logic rst_no
);
  logic released;

  synchronizer u_release (
      .clk_i,
      .rst_ni,
      .d_i(1'b1),
      .q_o(released)
  );

  // A reset that is low from power-up has no falling edge, and must hold before the first clock.
  assign rst_no = released && rst_ni;
endmodule
