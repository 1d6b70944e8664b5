import { Simulator, parseDesign } from '@gatewright/testing';

const ports = (inputs: string, outputs: string): string =>
  [...inputs.split(' ').map(port => `port in ${port}`), ...outputs.split(' ').map(port => `port out ${port}`)]
    .concat(inputs.split(' ').map(port => `%${port} = input`))
    .join('\n');

const sample = (inputs: string, outputs: string, cells: string, others = ''): string =>
  `gwir 1\ntop sample\n${others}\nmodule sample\n${ports(inputs, outputs)}\n${cells}\nend\n`;

/** Text IR with every kind of cell that a writer may meet, bar those that float. Each top is called `sample`. */
export const SAMPLES: Record<string, string> = {
  'word-level logic': sample(
    'a:4 b:4 s',
    'y:20',
    `%sum:4 = add(a=%a, b=%b, carry=%s)
     %product:5 = multiply(a=%a, b=%b) signed=true
     %below = less(a=%a, b=%b)
     %moved:4 = shift(value=%a, amount=%b[1:0], fill=%s) direction="left"
     %table = lut(inputs=%a) table="0110101000011101"
     %either:2 = mux(select=%s, whenTrue={%a[0] 1}, whenFalse=%b[1:0])
     output(value={%sum %product %below %moved %table %either %s 10}) name="y"`,
  ),
  'flip-flops with every control': sample(
    'clk d:2 e r c s l v:2',
    'y:8',
    `%plain:2 = flip-flop(clock=%clk, data=%d, enable=%e, syncReset=%r) init="01" resetValue="10"
     %falling:2 = flip-flop(clock=%clk, data=%plain, clear={%c 0}, set={0 %c}) init="10" edge="falling"
     %all:2 = flip-flop(clock=%clk, data=%d, enable=%e, syncReset=%r, clear=%c*2, set={%s 0}, load=%l, loadData=%v) init="00"
     %both = flip-flop(clock=%clk, data=%d[0], clear=%c, set=%s) init="1"
     %stuck = flip-flop(clock=%clk, data=%d[0], set=1) init="1"
     output(value={%plain %falling %all %both %stuck}) name="y"`,
  ),
  latches: sample(
    'g d:2 c s',
    'y:4',
    `%plain:2 = latch(enable=%g, data=%d) init="10"
     %both = latch(enable=%g, data=%d[0], clear=%c, set=%s) init="0"
     %flag = latch(enable=0, data=0, clear=%c, set=%s) init="1"
     output(value={%plain %both %flag}) name="y"`,
  ),
  'a memory with lanes, colliding writes and clocked reads': sample(
    'clk a:2 b:2 d:4 e:3 r',
    'y:12',
    `%ram:12 = memory(readAddress={%a %b %a}, readClock={%clk %clk 0}, readEnable={%e[2] 11}, readReset={%r 00}, ` +
      `writeAddress={%b %a}, writeClock=%clk*2, writeEnable={%e[2]*4 %e[1]*2 %e[0]*2}, writeData={%d[1:0] %d[3:2] %d}) ` +
      `depth=4 wordWidth=4 init="0001001001001000" writes=[{"clock":"rising"},{"clock":"rising"}] ` +
      `reads=[{},{"clock":"rising","init":"0101","duringWrite":["old","old"]},` +
      `{"clock":"rising","init":"0011","resetValue":"1001","duringWrite":["new","new"]}]
     output(value=%ram) name="y"`,
  ),
  'kept hierarchy with awkward names': sample(
    'clk d:2',
    'y:2',
    `%1:2 = instance(wire=%clk, "in put"=%d) name="begin" module="module" pins=[in wire, in "in put":2, out signal:2]
     %2:2 = flip-flop(clock=%clk, data=%1) name="y" init="00"
     label "\\\\a*/b\\\\" = %1 with {"note":"say \\"hi\\" *) \\\\ \\n","depth":3}
     label Y = %2
     output(value=%2) name="y"`,
    `module module
     port in wire
     port in "in put":2
     port out signal:2
     %wire = input
     %1:2 = input name="in put"
     %2:2 = flip-flop(clock=%wire, data=%1) name="reg" init="11"
     output(value=%2) name="signal"
     end`,
  ),
};

export interface Step {
  readonly inputs: Readonly<Record<string, string>>;
  readonly y: string;
}

/** What the IR's own simulator makes of a sample, changing one input at a time. */
export function trace(text: string, length: number): Step[] {
  const design = parseDesign(text, 'sample.gwir');
  const simulator = new Simulator(design);
  const inputPorts = design.top.ports.filter(port => port.direction === 'in');
  let inputs = Object.fromEntries(inputPorts.map(({ name, width }) => [name, '0'.repeat(width)]));
  let seed = 7;
  const random = (limit: number): number => ((seed = (seed * 48271) % 0x7fffffff) >> 8) % limit;
  return Array.from({ length }, (_, step) => {
    const { name, width } = inputPorts[step % 3 === 2 ? 0 : random(inputPorts.length)];
    // Controls are mostly idle, or they would hide everything else.
    const value =
      name === 'clk' ? 1 - Number(inputs.clk) : /^[rcsl]$/.test(name) ? Number(!random(3)) : random(2 ** width);
    if (step) inputs = { ...inputs, [name]: value.toString(2).padStart(width, '0') };
    return { inputs, y: simulator.set(inputs).bits('y') };
  });
}
