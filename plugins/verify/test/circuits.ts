import { design } from './proofs.ts';

export const accumulator = design(
  '%clk = input',
  '%reset = input',
  '%enable = input',
  '%step:6 = input',
  '%sum:6 = add(a=%total, b=%step)',
  '%next:6 = mux(select=%enable, whenTrue=%sum, whenFalse=%total)',
  '%total:6 = flip-flop(clock=%clk, data=%next, syncReset=%reset) resetValue=000101 init=110000',
  '%twin:6 = flip-flop(clock=%clk, data=%next, syncReset=%reset) resetValue=000101 init=110000',
  '%above = less(a=%step, b=%twin)',
  '%flag = flip-flop(clock=%clk, data=%above, set=%reset) edge=falling',
  'output(value=%total) name=total',
  'output(value=%flag) name=flag',
);

const STATES = Array.from({ length: 11 }, (_, i) => i);

/** Steps round a ring of states while `go` is 1. */
export const stateMachine = design(
  '%clk = input',
  '%reset = input',
  '%go = input',
  ...STATES.map(i => `%in${i} = equal(a=%state, b=4'${i})`),
  `%next:4 = choose(selects={${STATES.map(i => `%in${i}`).join(' ')}}, cases={${STATES.map(i => `4'${(i + 3) % 11}`).join(' ')}}, otherwise=xxxx)`,
  '%held:4 = mux(select=%go, whenTrue=%next, whenFalse=%state)',
  '%state:4 = flip-flop(clock=%clk, data=%held, clear=%reset*4)',
  '%busy = or(a=%in2, b=%in9)',
  'output(value=%busy) name=busy',
);

export const ram = design(
  '%clk = input',
  '%write = input',
  '%from:5 = input',
  '%to:5 = input',
  '%data:4 = input',
  '%word:4 = memory(readAddress=%from, readClock=0, readEnable=1, readReset=0, writeAddress=%to, writeClock=%clk, writeEnable=%write*4, writeData=%data)' +
    ' depth=32 wordWidth=4 init=01101001 reads=[{}] writes=[{clock: rising}] with {ram_style: block}',
  '%q:4 = flip-flop(clock=%clk, data=%word)',
  'output(value=%q) name=q',
);

export const padAndLatch = design(
  'port in drive',
  'port in gate',
  'port inout pad',
  'port out seen',
  '%drive = input',
  '%gate = input',
  '%pad = input',
  '%held = latch(enable=%gate, data=%pad) init=1',
  '%flipped = not(a=%held)',
  '%buffer = three-state(data=%gate, enable=%drive)',
  'output(value=%buffer) name=pad',
  'output(value=%flipped) name=seen',
);

export const twoClockRam = ram
  .replace('%write = input', '%write = input\n%other = input')
  .replace('writeClock=%clk', 'writeClock=%other');
