import type { Standard } from '@gatewright/vhdl-syntax';
import type { NumericType, Type, TypeDeclaration } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';

function universal(kind: 'integer' | 'real'): NumericType {
  const name = `universal_${kind}`;
  const span = { file: '<std.standard>', line: 1, column: 1, length: 0 };
  return { kind, name, key: name, span, attributes: [], home: 'std.standard', universal: true };
}

/** The types that the language itself relies on. */
export class StandardTypes {
  readonly universalInteger = universal('integer');
  readonly universalReal = universal('real');
  private scope: Scope | undefined;

  /** `edition` is that of the standard packages. It may change until the first of them is read. */
  constructor(public edition: Standard) {}

  /** Takes the scope of `std.standard`, before that is analysed. */
  bind(scope: Scope): void {
    this.scope = scope;
    scope.addOperations(this.universalInteger);
    scope.addOperations(this.universalReal);
  }

  get(key: string): Type {
    return ((this.scope as Scope).explicit(key)[0] as TypeDeclaration).type;
  }
}

function characters(): string {
  const controls =
    'nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fsp gsp rsp usp'.split(
      ' ',
    );
  const literal = (code: number) =>
    controls[code] ?? (code === 127 ? 'del' : code > 127 && code < 160 ? `c${code}` : `'${String.fromCharCode(code)}'`);
  return Array.from({ length: 256 }, (_, code) => literal(code)).join(',');
}

const each = (items: string, line: (item: string) => string) => items.split(' ').map(line).join('\n');

const standard2008 = () => `
${each('boolean integer real time', type => `type ${type}_vector is array (natural range <>) of ${type};`)}
${each('rising_edge falling_edge', name => each('boolean bit', type => `function ${name} (signal s : ${type}) return boolean;`))}
function to_string (value : real; digits : natural) return string;
function to_string (value : real; format : string) return string;
function to_string (value : time; unit : time) return string;
${each('to_ostring to_hstring', name => `function ${name} (value : bit_vector) return string;`)}
${each('to_bstring to_binary_string', name => `alias ${name} is to_string [bit_vector return string];`)}
alias to_octal_string is to_ostring [bit_vector return string];
alias to_hex_string is to_hstring [bit_vector return string];`;

const standard = (edition: Standard) => `package standard is
type boolean is (false, true);
type bit is ('0', '1');
type character is (${characters()});
type severity_level is (note, warning, error, failure);
type integer is range -2147483648 to 2147483647;
type real is range -1.7976931348623157e308 to 1.7976931348623157e308;
type time is range -9223372036854775807 to 9223372036854775807 units
  fs; ps = 1000 fs; ns = 1000 ps; us = 1000 ns; ms = 1000 us; sec = 1000 ms; min = 60 sec; hr = 60 min;
end units;
subtype delay_length is time range 0 fs to time'high;
impure function now return delay_length;
subtype natural is integer range 0 to 2147483647;
subtype positive is integer range 1 to 2147483647;
type string is array (positive range <>) of character;
type bit_vector is array (natural range <>) of bit;
type file_open_kind is (read_mode, write_mode, append_mode);
type file_open_status is (open_ok, status_error, name_error, mode_error);
attribute foreign : string;${edition === '08' ? standard2008() : ''}
end;`;

const reads = (
  name: string,
  type: string,
) => `procedure ${name} (l : inout line; value : out ${type}; good : out boolean);
procedure ${name} (l : inout line; value : out ${type});`;

const writes = (name: string, type: string, more = '') =>
  `procedure ${name} (l : inout line; value : in ${type}; justified : in side := right; field : in width := 0${more});`;

const readAliases = (alias: string, name: string) => `alias ${alias} is ${name} [line, bit_vector, boolean];
alias ${alias} is ${name} [line, bit_vector];`;

const textio2008 = () => `
function justify (value : string; justified : side := right; field : width := 0) return string;
procedure sread (l : inout line; value : out string; strlen : out natural);
alias string_read is sread [line, string, natural];
procedure tee (file f : text; l : inout line);
procedure write (l : inout line; value : in real; format : in string);
${each('oread hread', name => reads(name, 'bit_vector'))}
${each('owrite hwrite', name => writes(name, 'bit_vector'))}
${each('bread binary_read', alias => readAliases(alias, 'read'))}
${readAliases('octal_read', 'oread')}
${readAliases('hex_read', 'hread')}
${each('swrite string_write', alias => `alias ${alias} is write [line, string, side, width];`)}
${each('bwrite binary_write', alias => `alias ${alias} is write [line, bit_vector, side, width];`)}
alias octal_write is owrite [line, bit_vector, side, width];
alias hex_write is hwrite [line, bit_vector, side, width];`;

const textio = (edition: Standard) => `package textio is
type line is access string;
type text is file of string;
type side is (right, left);
subtype width is natural;
file input : text open read_mode is "STD_INPUT";
file output : text open write_mode is "STD_OUTPUT";
procedure readline (file f : text; l : inout line);
procedure writeline (file f : text; l : inout line);
${each('bit bit_vector boolean character integer real string time', type => reads('read', type))}
${each('bit bit_vector boolean character integer string', type => writes('write', type))}
${writes('write', 'real', '; digits : in natural := 0')}
${writes('write', 'time', '; unit : in time := ns')}${edition === '08' ? textio2008() : ''}
end;`;

const env = () => `package env is
${each('stop finish', name => `procedure ${name} (status : integer);\nprocedure ${name};`)}
function resolution_limit return delay_length;
end;`;

/** The text of a package of library `std`. */
export function stdLibrary(key: string, edition: Standard): string | undefined {
  return key === 'standard'
    ? standard(edition)
    : key === 'textio'
      ? textio(edition)
      : key === 'env'
        ? env()
        : undefined;
}
