import { type Span, nearestName } from '@gatewright/kernel';
import { type Constraining, refuse } from './constraining.ts';
import { type Command, TclReader, type Word, arithmetic } from './tcl.ts';

/** The flags of a command by name, and its other arguments. */
interface Arguments {
  readonly flags: ReadonlyMap<string, string>;
  readonly rest: readonly string[];
  readonly span: Span;
}

const WITH_VALUE = new Set([
  '-period',
  '-name',
  '-waveform',
  '-clock',
  '-comment',
  '-reference_pin',
  '-filter',
  '-of_objects',
]);
const EXCEPTIONS = /^(set_false_path|set_multicycle_path|set_max_delay|create_generated_clock|set_clock_uncertainty)$/;

/** A variable that is doubled on each line would otherwise fill the memory. */
const LONGEST_VALUE = 1_000_000;
const TIMING_COMMANDS = ['create_clock', 'set_input_delay', 'set_output_delay'];

const listOf = (words: readonly string[]): string[] => words.flatMap(word => word.split(/[\s{}]+/)).filter(Boolean);

function nanoseconds(text: string | undefined, what: string, span: Span): number {
  const value = Number(text?.replace(/\s*ns$/i, '') || NaN);
  return Number.isFinite(value) ? value : refuse(`${what} must be a number of nanoseconds`, span);
}

class Sdc {
  /** Whether any command has been about timing. */
  timed = false;
  private readonly variables = new Map<string, string>();

  constructor(private readonly target: Constraining) {}

  private readonly commands: Readonly<Record<string, (given: Arguments) => string[] | void>> = {
    set: ({ rest: [name, value = ''], span }) => {
      if (value.length > LONGEST_VALUE)
        refuse(`this value is longer than the limit of ${LONGEST_VALUE} characters`, span);
      this.variables.set(name, value);
    },
    expr: ({ rest, span }) => [
      String(arithmetic(rest.join(' ').replace(/\$(\w+)/g, (_, name: string) => this.variable(name, span)))),
    ],
    list: ({ rest }) => listOf(rest),
    all_inputs: () => this.target.ports('in'),
    all_outputs: () => this.target.ports('out'),
    get_ports: given => this.query(given, this.target.ports(), 'port'),
    get_nets: given => this.query(given, this.target.signals(), 'signal'),
    get_pins: given => this.query(given, this.target.signals(), 'signal'),
    get_clocks: given => this.query(given, [...this.target.clocks.keys()], 'clock'),
    create_clock: given => this.createClock(given),
    set_input_delay: given => this.setDelay(given, 'inputDelay'),
    set_output_delay: given => this.setDelay(given, 'outputDelay'),
  };

  /** What is not about timing, such as pin locations, is for the placer, and its arguments are not even looked at. */
  run({ words, span }: Command): string {
    const name = words.length ? this.valueOf(words[0], span) : '';
    if (EXCEPTIONS.test(name))
      this.target.run.note({ code: 'constraint-ignored', message: `\`${name}\` does not steer synthesis`, span });
    this.timed ||= TIMING_COMMANDS.includes(name) || EXCEPTIONS.test(name);
    if (!Object.hasOwn(this.commands, name)) {
      const near = nearestName(name, TIMING_COMMANDS, 2);
      const message = `\`${name}\` is not a command, and is left out`;
      if (near) this.target.run.warn({ code: 'timing-constraint', message, span, help: `did you mean \`${near}\`?` });
      return '';
    }
    const values = words.slice(1).map(word => this.valueOf(word, span));
    const [flags, rest] = [new Map<string, string>(), [] as string[]];
    for (let value; (value = values.shift()) !== undefined;)
      if (/^-[a-z]/i.test(value) && name !== 'expr')
        flags.set(value, WITH_VALUE.has(value) ? (values.shift() ?? '') : '');
      else rest.push(value);
    return this.commands[name]({ flags, rest, span })?.join(' ') ?? '';
  }

  private variable(name: string, span: Span): string {
    return this.variables.get(name) ?? refuse(`the variable \`${name}\` is not set`, span);
  }

  private valueOf(word: Word, span: Span): string {
    return word
      .map(part =>
        typeof part === 'string' ? part : 'variable' in part ? this.variable(part.variable, span) : this.run(part),
      )
      .join('');
  }

  private query({ rest, span }: Arguments, names: readonly string[], what: string): string[] {
    return listOf(rest).flatMap(pattern => this.target.matching(pattern, names, what, span));
  }

  private createClock(given: Arguments): void {
    const { flags, span } = given;
    const period = nanoseconds(flags.get('-period'), "a clock's `-period`", span);
    if (period <= 0) refuse("a clock's `-period` must be above zero", span);
    const sources = this.query(given, this.target.signals(), 'signal');
    for (const source of sources) this.target.apply(source, { period });
    for (const name of flags.has('-name') ? listOf([flags.get('-name') ?? '']) : sources)
      this.target.clocks.set(name, sources.includes(name) ? name : sources[0]);
  }

  private setDelay({ flags, rest: [amount, ...ports], span }: Arguments, field: 'inputDelay' | 'outputDelay'): void {
    // The least delay matters to hold times, which only placement can judge.
    if (flags.has('-min') && !flags.has('-max')) return;
    const delay = nanoseconds(amount, 'a delay', span);
    const [clock] = this.query(
      { flags, rest: [flags.get('-clock') ?? ''], span },
      [...this.target.clocks.keys()],
      'clock',
    );
    for (const port of this.query({ flags, rest: ports, span }, this.target.ports(), 'port'))
      this.target.delay(port, field, delay, this.target.clocks.get(clock));
  }
}

/** Applies the clocks and IO delays of an SDC or XDC file. */
export function readSdc({ path, text }: { readonly path: string; readonly text: string }, target: Constraining): void {
  const sdc = new Sdc(target);
  for (const command of new TclReader(path, text).commands()) sdc.run(command);
  if (sdc.timed) return;
  const help = 'give pin locations to the place-and-route tool, since they do not reach it through the netlist';
  target.run.note({ code: 'constraint-ignored', message: `\`${path}\` has no clock or IO delay`, help });
}
