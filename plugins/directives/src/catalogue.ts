import type { Catalogue } from '@gatewright/kernel';

const withComment = (comment: string): string =>
  `entity example is\n  port (a : in bit; y : out bit);\nend;\narchitecture rtl of example is\n  function f (x : bit) return bit is\n    -- ${comment}\n  begin return x; end;\nbegin\n  y <= f(a);\nend;\n`;

export const directiveDiagnostics: Catalogue = {
  directive: {
    summary: 'A directive is incomplete, or does not fit where it stands',
    explanation:
      '`built_in` takes one of the SYN_ functions, `resolution_method` a method, and `map_to_entity` an entity. Each `_off` needs an `_on`.',
    example: withComment('pragma built_in SYN_MAJORITY'),
  },
  'unknown-directive': {
    summary: 'A comment looks like a directive, but none has that name',
    explanation:
      'A comment whose first word is `pragma` or `synopsys` is a directive. One that no plugin knows has no effect.',
    example: withComment('pragma translate_of'),
  },
};
