import type { Attributes, Constant } from '@gatewright/kernel';
import { type NameRules, expressionWriter, plainName, realText, sizedBits } from '@gatewright/netlist-writing';

// SystemVerilog's are among them, since many tools read every file as that.
const KEYWORDS = new Set(
  `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
  binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
  constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
  else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
  endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
  export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global
  highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input
  inside instance int integer interconnect interface intersect join join_any join_none large let liblist library local
  localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
  noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program
  property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase
  randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1
  s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled signed small
  soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1 sync_accept_on
  sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1
  triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored
  virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wor wreal xnor xor`.split(/\s+/),
);

/** Preprocessors look for macros, strings and comments even inside an escaped name, and Icarus for `.*`. */
export const NAME_RULES: NameRules = {
  legalise: wanted => plainName(wanted).replace(/^\*|[`";]|\/(?=[/*])/g, '_'),
  ignoresCase: false,
};

export const identifier = (name: string): string =>
  /^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name) ? name : `\\${name} `;

/** A name from outside the netlist, such as a library cell's or an attribute's. */
export const foreignName = (name: string): string => identifier(NAME_RULES.legalise(name));

/** A character past Latin-1 has no byte, and becomes a question mark. NUL is padding, on which Yosys stops. */
function quoted(text: string): string {
  const octal = (character: string): string => {
    const code = character.charCodeAt(0);
    return code > 255 ? '?' : `\\${code.toString(8).padStart(3, '0')}`;
  };
  return `"${text.replaceAll('\0', '').replace(/[^ -~]|["\\`]/g, octal)}"`;
}

export function constant(value: Constant): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object') return String(Number(value));
  if ('bits' in value) return value.bits ? sizedBits(value.bits) : '0';
  return realText(value.real);
}

/** Ends in a space unless it is empty. */
export function attributeList(attributes: Attributes | undefined): string {
  const entries = Object.entries(attributes ?? {}).map(([name, value]) => {
    // Yosys takes no real number in an attribute.
    const isReal = typeof value === 'object' && 'real' in value;
    return `${foreignName(name)} = ${isReal ? quoted(constant(value)) : constant(value)}`;
  });
  return entries.length ? `(* ${entries.join(', ')} *) ` : '';
}

export const expression = expressionWriter({
  zero: "1'b0",
  one: "1'b1",
  and: '&',
  or: '|',
  xor: '^',
  not: a => `~${a}`,
  mux: (select, whenTrue, whenFalse) => `${select} ? ${whenTrue} : ${whenFalse}`,
});
