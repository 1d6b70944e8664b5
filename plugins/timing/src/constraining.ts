import { Refusal, type Run, type Span, nearestName } from '@gatewright/kernel';
import { type Constraint, constraintIn, withConstraint } from '@gatewright/timing-analysis';

export function refuse(message: string, span: Span | undefined, help?: string): never {
  throw new Refusal({ code: 'timing-constraint', message, span, help }, 'usage');
}

/** Matches names against a pattern with `*` and `?`. A bit stands for its whole port, and `/` for the dot of a path. */
function matcher(pattern: string): (name: string) => boolean {
  const whole = pattern.replace(/\\?\[[\d*:]+\\?\]$/, '').replaceAll('/', '.');
  const expression = new RegExp(
    `^${whole
      .replace(/[.+^${}()|[\]\\]/g, '\\$&')
      .replace(/\*+/g, '.*')
      .replaceAll('?', '.')}$`,
    'i',
  );
  return name => expression.test(name);
}

/** Puts constraints on the ports and signals of the top module. */
export class Constraining {
  /** The port or signal of each clock, by the name that the constraints know it by. */
  readonly clocks = new Map<string, string | undefined>();

  constructor(readonly run: Run) {}

  ports(direction?: 'in' | 'out'): string[] {
    return this.run.design.top.ports
      .filter(port => !direction || port.direction === direction || port.direction === 'inout')
      .map(port => port.name);
  }

  signals(): string[] {
    return [...new Set([...this.ports(), ...this.run.design.top.labels.map(label => label.name)])];
  }

  /** The names that match. None is a warning, as one constraint file often serves a whole board. */
  matching(pattern: string, names: readonly string[], what: string, span: Span | undefined): string[] {
    const found = names.filter(matcher(pattern));
    const near = found.length ? undefined : nearestName(pattern, names);
    if (!found.length)
      this.run.warn({
        code: 'timing-constraint',
        message: `no ${what} matches \`${pattern}\``,
        span,
        help: near && `did you mean \`${near}\`?`,
      });
    return found;
  }

  apply(name: string, constraint: Constraint): void {
    const { ports, labels } = this.run.design.top;
    const port = ports.findIndex(each => each.name === name);
    const label = labels.findIndex(each => each.name === name);
    if (port >= 0) ports[port] = { ...ports[port], attributes: withConstraint(ports[port].attributes, constraint) };
    else if (label >= 0)
      labels[label] = { ...labels[label], attributes: withConstraint(labels[label].attributes, constraint) };
  }

  /** Of several delays on one port, such as those of its bits, the longest counts. */
  delay(name: string, field: 'inputDelay' | 'outputDelay', amount: number, clock: string | undefined): void {
    const before = constraintIn(this.run.design.top.ports.find(port => port.name === name)?.attributes)[field];
    this.apply(name, { [field]: Math.max(amount, before ?? amount), clock });
  }

  fromOptions(
    options: Readonly<Record<'clocks' | 'inputDelays' | 'outputDelays', Readonly<Record<string, unknown>>>>,
  ): void {
    const each = (
      option: keyof typeof options,
      names: () => string[],
      apply: (name: string, amount: number) => void,
    ): void => {
      for (const [pattern, amount] of Object.entries(options[option])) {
        if (typeof amount !== 'number' || (option === 'clocks' && amount <= 0))
          refuse(`\`${pattern}\` in the option \`${option}\` needs a number of nanoseconds`, undefined);
        for (const name of this.matching(pattern, names(), option === 'clocks' ? 'signal' : 'port', undefined))
          apply(name, amount);
      }
    };
    each(
      'clocks',
      () => this.signals(),
      (name, period) => this.apply(name, { period }),
    );
    each(
      'inputDelays',
      () => this.ports('in'),
      (name, amount) => this.delay(name, 'inputDelay', amount, undefined),
    );
    each(
      'outputDelays',
      () => this.ports('out'),
      (name, amount) => this.delay(name, 'outputDelay', amount, undefined),
    );
  }
}
