import type { Shape } from '@gatewright/kernel';
import type { Subprogram } from './support.ts';

export type Scalar = Shape & { kind: 'logic' | 'enumeration' | 'integer' };

type Body = Pick<Subprogram, 'declarations' | 'statements'>;

/** Bodies that see `value` and `bits`, one as a parameter and the other as a variable or a result. */
interface Conversion {
  readonly encode: Body;
  readonly decode: Body;
}

function logicConversion({ zero, one, floating }: Shape & { kind: 'logic' }, type: string): Conversion {
  if (type.toLowerCase() === 'ieee.std_logic_1164.std_ulogic')
    return {
      encode: { statements: ['return (0 => value);'] },
      // A port of subtype X01 cannot take the 'U' that a cell's output starts with.
      decode: { statements: ["if bits(bits'low) = 'U' then return '0'; end if;", "return bits(bits'low);"] },
    };
  const home = type.replace(/(\\[^\\]*\\|[^.]*)$/, '');
  const floats = floating ? [`if bits(bits'low) = 'Z' then return ${home}${floating}; end if;`] : [];
  return {
    encode: {
      statements: [`if ${type}'pos(value) = ${type}'pos(${home}${one}) then return "1"; end if;`, 'return "0";'],
    },
    decode: {
      statements: [
        ...floats,
        `if known(bits(bits'low)) = '1' then return ${home}${one}; end if;`,
        `return ${home}${zero};`,
      ],
    },
  };
}

function enumerationConversion({ codes, width, low, high }: Shape & { kind: 'enumeration' }, type: string): Conversion {
  const entries = codes.map((code, position) => `${position} => "${code.toUpperCase().replaceAll('X', '-')}"`);
  const declarations = [
    `type code_table is array (0 to ${codes.length - 1}) of nets(${width - 1} downto 0);`,
    `constant codes : code_table := (${entries.join(', ')});`,
  ];
  const search = (test: string): string =>
    `for i in ${low} to ${high} loop\n  if ${test} then return ${type}'val(i); end if;\nend loop;`;
  return {
    encode: { declarations, statements: [`return codes(${type}'pos(value));`] },
    decode: {
      declarations,
      statements: [
        search('codes(i) = bits'),
        search('to_bitvector(codes(i)) = to_bitvector(bits)'),
        `return ${type}'val(${low});`,
      ],
    },
  };
}

/** Counts in a type of its own that holds every code, so that neither a wide port nor a passing code overflows. */
function integerConversion({ width, low, high }: Shape & { kind: 'integer' }, type: string): Conversion {
  const signed = low < 0;
  const top = 2n ** BigInt(signed ? width - 1 : width);
  const highest = top > 2n ? top - 1n : 2n;
  const whole = `type whole is range ${signed ? `-${highest} - 1` : 0} to ${highest};`;
  // Bounds past 2**53 have been rounded.
  const limit = (bound: number, comparison: string): string[] =>
    Number.isSafeInteger(bound) ? [`if number ${comparison} ${bound} then number := ${bound}; end if;`] : [];
  return {
    encode: {
      declarations: [
        whole,
        `variable number : whole := ${type}'pos(value);`,
        `variable bits : nets(${width - 1} downto 0);`,
      ],
      statements: [
        `for i in bits'reverse_range loop
  if number mod 2 = 0 then bits(i) := '0'; else bits(i) := '1'; end if;
  number := (number - number mod 2) / 2;
end loop;`,
        'return bits;',
      ],
    },
    decode: {
      declarations: [whole, 'variable number : whole := 0;'],
      statements: [
        ...(signed ? ["if known(bits(bits'left)) = '1' then number := -1; end if;"] : []),
        `for i in bits'range loop
  number := number * 2;
  if known(bits(i)) = '1' then number := number + 1; end if;
end loop;`,
        ...limit(low, '<'),
        ...limit(high, '>'),
        `return ${type}'val(number);`,
      ],
    },
  };
}

function conversion(shape: Scalar, type: string): Conversion {
  switch (shape.kind) {
    case 'logic':
      return logicConversion(shape, type);
    case 'enumeration':
      return enumerationConversion(shape, type);
    case 'integer':
      return integerConversion(shape, type);
  }
}

/** The functions between the ports' scalar types and bits. They live in the support package, out of the user's scope. */
export class Conversions {
  readonly functions: Subprogram[] = [];
  /** The libraries that hold the types, but for `std` and `work`. */
  readonly libraries = new Set<string>();
  private readonly names = new Map<string, string>();

  functionFor(direction: 'encode' | 'decode', shape: Scalar): string {
    const key = `${direction} ${JSON.stringify(shape)}`;
    const name = this.names.get(key) ?? `${direction}_${this.names.size}`;
    if (!this.names.has(key)) {
      const type = shape.typeName;
      const [library] = type.toLowerCase().split('.');
      if (library !== 'std' && library !== 'work') this.libraries.add(library);
      const signature = direction === 'encode' ? `(value : ${type}) return nets` : `(bits : nets) return ${type}`;
      this.functions.push({ heading: `function ${name} ${signature}`, ...conversion(shape, type)[direction] });
      this.names.set(key, name);
    }
    return name;
  }
}
