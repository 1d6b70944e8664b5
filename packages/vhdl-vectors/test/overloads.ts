// Turns the declarations of a built-in package into VHDL that calls each of its functions on operands of several shapes.
import type { Plugin } from '@gatewright/kernel';
import { runPasses } from '@gatewright/testing';
import { type BuiltInPackage, type Edition, vhdlHooks } from '@gatewright/vhdl-elaboration';

interface Parameter {
  readonly name: string;
  readonly type: string;
}

export interface Overload {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly result: string;
}

/** The functions of a package of library `ieee`, but for those that take a signal. */
export async function overloadsOf(name: string, edition: Edition): Promise<Overload[]> {
  const found: BuiltInPackage[] = [];
  const listing: Plugin = {
    name: 'listing',
    apply: api =>
      api.hooks.done.tap('listing', () =>
        vhdlHooks(api).register.call({
          addPackage: unit =>
            void (unit.library === 'ieee' && unit.name === name && 'declarations' in unit && found.push(unit)),
          addBuiltIn: () => undefined,
          addDirective: () => undefined,
        }),
      ),
  };
  await runPasses('entity e is end; architecture a of e is begin end;', ['analyse', 'elaborate'], {
    plugins: [listing],
  });
  return [...found[0].declarations(edition)].flatMap(entry => {
    const match = /^function (\S+) \((?!signal)(.*)\) return (\w+);$/.exec(
      typeof entry === 'string' ? entry : entry[0],
    );
    if (!match) return [];
    const parameters = match[2].split('; ').flatMap(group => {
      const [names, type] = group.split(/ :=? /);
      return names.split(', ').map(each => ({ name: each, type }));
    });
    return [{ name: match[1], parameters, result: match[3] }];
  });
}

/** The bounds of the first and the second operand. */
export type Shape = readonly [string, string];

/** One call, with the constants that it needs. Only static operands suit one that involves reals, text or strengths, or is slow to simulate. */
export interface Case {
  readonly statement: string;
  readonly constants: readonly string[];
  readonly needsStatic: boolean;
}

const isVector = (type: string): boolean => /vector|signed|fixed$/.test(type);

const boundsOf = (range: string): number[] => range.split(/ \w+ /).map(Number);

export function lengthOf(range: string): number {
  const [left, right] = boundsOf(range);
  return Math.max(0, (range.includes('downto') ? left - right : right - left) + 1);
}

/** The parameters that say how, rather than what, with the value that each has in variant `n` of a call. */
function setting({ name, type }: Parameter, [first, second]: Shape, n: number): string | undefined {
  const cycle = (...values: (string | number)[]): string => `${values[n % values.length]}`;
  if (name === 'round_style') return cycle('fixed_round', 'fixed_truncate');
  if (name === 'overflow_style') return cycle('fixed_saturate', 'fixed_saturate', 'fixed_wrap', 'fixed_wrap');
  if (name === 'guard_bits') return cycle(3, 2, 1, 0, 3);
  if (name === 'operation') return `'${cycle(...'+-*/1mMrRaAnNx')}'`;
  if (type === 'strength') return `strength'val(${n % 10})`;
  if (type === 'boolean') return `${(n + name.charCodeAt(0)) % 3 > 0}`;
  if (/^(new_)?size$/.test(name)) return `${lengthOf(second)}`;
  if (/^(left|right)_index2?$/.test(name))
    return `${boundsOf(name.endsWith('2') ? first : second)[Number(name[0] === 'r')]}`;
  if (/^width2?$/.test(name)) return `${lengthOf(name.endsWith('2') ? first : second)}`;
  return /^fraction2?$/.test(name) ? cycle(0, 1, 5) : undefined;
}

const variantsOf = ({ parameters }: Overload): number =>
  Math.max(
    ...parameters.map(
      ({ name }) => ({ operation: 14, strn: 10, xflag: 3, overflow_style: 4, round_style: 2 })[name] ?? 1,
    ),
  );

/** Whether the operands must be equally long. */
const pairsElements = ({ name, parameters }: Overload): boolean =>
  /^"(n?and|x?n?or)"$/.test(name) || (/^to_.fix/.test(name) && parameters[0].type.endsWith('vector'));

/** `ofBits` tells whether a vector type is made of `bit`. */
export function casesOf(overload: Overload, shapes: readonly Shape[], ofBits: (type: string) => boolean): Case[] {
  const { name, parameters, result } = overload;
  const arrayOf = (type: string): string => (ofBits(type) ? 'bit_array' : 'logic_array');
  const call = (given: Shape, variant: number): Case => {
    const shape: Shape = pairsElements(overload) ? [given[0], given[0]] : given;
    const constants: string[] = [];
    const operand = ({ type }: Parameter, position: number): string => {
      const side = Math.min(position, 1);
      const isDivisor = side === 1 && /^"(\/|rem|mod)"$/.test(name) && !result.includes('fixed');
      const source = isDivisor ? `nonzero(q, ${isVector(type) ? lengthOf(shape[1]) : 4})` : 'pq'[side];
      const constant = (subtype: string, value: string): string => {
        const key =
          `${subtype} ${source} ${isVector(type) ? '' : `${position} ${value}`}`
            .replaceAll('-', 'm')
            .match(/\w+/g)
            ?.join('_') ?? '';
        constants.push(`constant ${key} : ${subtype} := ${value};`);
        return key;
      };
      if (isVector(type)) {
        const range =
          type.endsWith('fixed') || !shape[side].includes('-') ? shape[side] : `${lengthOf(shape[side])} downto 1`;
        const elements = `spread(${source}, ${lengthOf(range)})`;
        return constant(`${type}(${range})`, `${type}(${ofBits(type) ? `bits(${elements})` : elements})`);
      }
      if (type === 'integer' || type === 'natural') return constant(type, `number(${source}, ${type === 'integer'})`);
      if (type === 'real')
        return constant(
          type,
          `real(number(${source}, ${parameters.concat({ name, type: result }).some(each => each.type.includes('sfixed'))})) / 2.3`,
        );
      const bit = position ? `q(${(position - 1) % 4})` : 'p(0)';
      return constant(
        type,
        type === 'bit'
          ? `to_bit(${bit})`
          : type === 'ux01'
            ? `to_ux01(${name.startsWith('fun_buf') && position ? `to_bit(${bit})` : bit})`
            : bit,
      );
    };
    const args = parameters.map((parameter, i) => setting(parameter, shape, variant) ?? operand(parameter, i));
    const value = `${result}'(${name}(${args.join(', ')}))`;
    return {
      statement: `show(${isVector(result) ? `${arrayOf(result)}(${value})` : value});`,
      constants,
      needsStatic:
        lengthOf(shape[0]) > 8 ||
        /^(scalb|resolved|fun_wired|fun_buf|strength)/.test(name) ||
        [result, ...parameters.map(({ type }) => type)].some(type => type === 'real' || type === 'string'),
    };
  };
  const cases = shapes.flatMap(shape =>
    Array.from({ length: variantsOf(overload) }, (_, variant) => call(shape, variant)),
  );
  return [...new Map(cases.map(each => [each.statement, each])).values()];
}

/** Makes operands of every type from four elements, without the packages under test. */
export const OPERAND_FUNCTIONS = `
  function spread (v : nibble; length : natural) return logic_array is
    variable result : logic_array(length - 1 downto 0);
  begin
    for i in result'range loop result(i) := v((i + i / 4 + i / 11) mod 4); end loop;
    if length = 0 then return logic_array'(v(0 downto 1)); end if;
    return result;
  end;
  function bits (v : logic_array) return bit_array is
    variable result : bit_array(v'range);
  begin
    for i in v'range loop if v(i) = '1' then result(i) := '1'; else result(i) := '0'; end if; end loop;
    return result;
  end;
  function number (v : nibble; is_signed : boolean) return integer is
    variable result : integer := 0;
  begin
    for i in 0 to 2 loop if v(i) = '1' then result := result + 2 ** i; end if; end loop;
    if v(3) /= '1' then return result; elsif is_signed then return result - 8; else return result + 8; end if;
  end;
  function nonzero (v : nibble; length : natural) return nibble is
    variable result : nibble := "0001";
  begin
    for i in 1 to 3 loop
      if v(i) = '1' then
        result(i) := '1';
        if i < length and v(0) /= '1' then result(0) := '0'; end if;
      end if;
    end loop;
    return result;
  end;`;
