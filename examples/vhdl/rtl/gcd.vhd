-- The greatest common divisor of two numbers, by shifts and subtractions, with a valid/ready port on each side.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity gcd is
  generic (WIDTH : positive := 8);
  port (
    clk_i : in std_logic;
    rst_i : in std_logic;

    in_valid_i : in  std_logic;
    in_ready_o : out std_logic;
    in_a_i     : in  unsigned(WIDTH - 1 downto 0);
    in_b_i     : in  unsigned(WIDTH - 1 downto 0);

    out_valid_o : out std_logic;
    out_ready_i : in  std_logic;
    out_data_o  : out unsigned(WIDTH - 1 downto 0)
  );
end entity;

architecture rtl of gcd is
  type state_t is (idle, working, done);

  signal state_q  : state_t;
  signal a_q, b_q : unsigned(WIDTH - 1 downto 0);
  -- How many factors of two both numbers had.
  signal twos_q : natural range 0 to WIDTH - 1;
begin

  in_ready_o  <= '1' when state_q = idle else '0';
  out_valid_o <= '1' when state_q = done else '0';
  out_data_o  <= shift_left(a_q or b_q, twos_q);

  process (clk_i) begin
    if rising_edge(clk_i) then
      case state_q is
        when idle =>
          if in_valid_i then
            a_q     <= in_a_i;
            b_q     <= in_b_i;
            twos_q  <= 0;
            state_q <= working;
          end if;
        when working =>
          if a_q = 0 or b_q = 0 then
            state_q <= done;
          elsif not a_q(0) and not b_q(0) then
            a_q    <= shift_right(a_q, 1);
            b_q    <= shift_right(b_q, 1);
            twos_q <= twos_q + 1;
          elsif not a_q(0) then
            a_q <= shift_right(a_q, 1);
          elsif not b_q(0) then
            b_q <= shift_right(b_q, 1);
          elsif a_q >= b_q then
            a_q <= a_q - b_q;
          else
            b_q <= b_q - a_q;
          end if;
        when done =>
          if out_ready_i then
            state_q <= idle;
          end if;
      end case;
      if rst_i then
        state_q <= idle;
      end if;
    end if;
  end process;

end architecture;
