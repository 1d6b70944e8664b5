import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { IEEE, reportOf } from './designs.ts';

/** Each machine as its name, its start and reset, and its transitions. */
async function machinesOf(declarations: string, statements: string): Promise<string[][]> {
  const design = `${IEEE}
    entity e is
      port (clk, rst, go, stop : in std_logic; n : in unsigned(3 downto 0); y : out std_logic);
    end;
    architecture a of e is ${declarations} begin ${statements} end;`;
  const { stateMachines } = await reportOf(design, { stopAfter: 'opt-netlist' });
  return stateMachines.map(({ name, states, start, reset, transitions }) => [
    `${name} starts at ${states[start ?? -1]?.name} on ${reset}`,
    ...transitions.map(({ from, to, when }) => `${states[from].name} > ${states[to].name}: ${when}`),
  ]);
}

test('two processes, a record, a chosen encoding and an asynchronous reset', async () => {
  const machines = await machinesOf(
    `type mode is (idle, run, done);
     attribute enum_encoding : string;
     attribute enum_encoding of mode : type is "001 010 100";
     type regs is record seen : std_logic; state : mode; end record;
     signal r, next_r : regs;`,
    `process (all) begin
       next_r <= (go, r.state);
       case r.state is
         when idle => if go = '1' and stop = '0' then next_r.state <= run; end if;
         when run => if n < 5 then next_r.state <= done; end if;
         when done => next_r.state <= idle;
       end case;
     end process;
     r <= ('0', idle) when rst = '0' else next_r when rising_edge(clk);
     y <= r.seen when r.state = done else '0';`,
  );
  assert.equal(machines, [
    [
      'r.state starts at idle on not rst',
      'idle > idle: stop or not go',
      'idle > run: go and not stop',
      'run > run: n >= 5',
      'run > done: n < 5',
      'done > idle: ',
    ],
  ]);
});

test('an integer variable under a case, whose synchronous reset is no transition', async () => {
  const machines = await machinesOf(
    '',
    `process (clk) variable s : integer range 0 to 7; begin
       if rising_edge(clk) then
         y <= '0';
         if rst = '1' then s := 1; else
           case s is
             when 1 => if n = 3 or n = 4 then s := 2; end if;
             when 2 => s := s + 3;
             when 5 => y <= '1'; if go = '1' then s := 1; else s := 2; end if;
             when others => null;
           end case;
         end if;
       end if;
     end process;`,
  );
  assert.equal(machines, [
    [
      's starts at 1 on rst',
      '1 > 1: n /= "0011" | "0100"',
      '1 > 2: n = "0011" | "0100"',
      '2 > 5: ',
      '5 > 1: go',
      '5 > 2: not go',
    ],
  ]);
});

test('a variable that is assigned before its case statement', async () => {
  const machines = await machinesOf(
    '',
    `process (clk) variable s : integer range 0 to 3 := 0; begin
       if rising_edge(clk) then
         if go = '1' then s := 1; end if;
         case s is
           when 0 => y <= '0';
           when 1 => s := 2;
           when 2 => s := 3; y <= '1';
           when 3 => s := 0;
         end case;
       end if;
     end process;`,
  );
  assert.equal(machines, [['s starts at 2 on go', '0 > 0: ', '1 > 2: ', '2 > 3: ', '3 > 0: ']]);
});

test('a process with several waits', async () => {
  const machines = await machinesOf(
    '',
    `steps : process begin
       wait until rising_edge(clk) and go = '1';
       y <= '1';
       wait until rising_edge(clk);
       y <= '0';
       wait until rising_edge(clk);
     end process;`,
  );
  assert.equal(machines, [
    [
      'steps_state starts at wait 0 on undefined',
      'wait 0 > wait 0: not go',
      'wait 0 > wait 1: go',
      'wait 1 > wait 2: ',
      'wait 2 > wait 0: ',
    ],
  ]);
});

test('a counter, and an enumerated register that is only loaded, are no machines', async () => {
  const machines = await machinesOf(
    'type op is (p, q, s); signal o : op; signal c : unsigned(5 downto 0);',
    `process (clk) begin
       if rising_edge(clk) then
         if go = '1' then o <= p; elsif stop = '1' then o <= q; elsif rst = '1' then o <= s; end if;
         if c = 40 then c <= (others => '0'); elsif c = 7 then c <= c + 2; else c <= c + 1; end if;
       end if;
     end process;
     y <= c(5) when o = q else '0';`,
  );
  assert.equal(machines, []);
});

test.run();
