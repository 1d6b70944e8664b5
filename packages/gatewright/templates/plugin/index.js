/**
 * Warns about each register that is wider than a limit.
 * @type {import('gatewright/plugin').Plugin}
 */
export default {
  name: '__NAME__',
  diagnostics: {
    'wide-register': {
      summary: 'a register is wider than the limit',
      explanation: 'The limit is the `limit` option of the pass `__NAME__`.',
    },
  },
  apply({ hooks }) {
    hooks.passes.tap('__NAME__', passes =>
      passes.add({
        name: '__NAME__',
        summary: 'Warns about wide registers',
        options: { limit: 32 },
        run(run, { limit }) {
          for (const module of run.design.bottomUp())
            for (const { output, params, span } of module.cellsOf('flip-flop'))
              if (output.length > limit)
                run.warn({ code: 'wide-register', message: `\`${params.name}\` has ${output.length} bits`, span });
        },
      }),
    );
  },
};
