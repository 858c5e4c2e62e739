-- The design of pulser.v.
library ieee;
use ieee.std_logic_1164.all;

entity divider is
  port (clk, enable : in std_logic);
end;

architecture rtl of divider is
  signal q : std_logic := '0';
begin
  q <= not q when rising_edge(clk) and enable = '1';
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity pulser_bench is
end;

architecture bench of pulser_bench is
  signal clk : std_logic := '0';
  signal count : unsigned(5 downto 2) := "0000";
  signal level : real := 0.0;
begin
  fast : entity work.divider port map (clk, count(2));
  slow : entity work.divider port map (clk, count(4));

  clk <= not clk after 5 ns;
  count <= count + 1 when rising_edge(clk);
  level <= level + 0.25 when rising_edge(clk);
end;
