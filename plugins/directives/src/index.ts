import { definePlugin } from '@gatewright/kernel';
import { vhdlHooks, vhdlRegistry } from '@gatewright/vhdl-elaboration';
import { directiveDiagnostics } from './catalogue.ts';
import { directiveIn } from './comments.ts';
import { hideText } from './hidden-text.ts';
import { logicFunctions } from './logic-functions.ts';
import { subprogramDirectives } from './subprogram-directives.ts';

/** Obeys the comments that start with `pragma` or `synopsys`. */
export default definePlugin({
  name: 'directives',
  diagnostics: directiveDiagnostics,
  apply(api) {
    const hooks = vhdlHooks(api);
    hooks.register.tap('directives', registry => {
      for (const [name, body] of Object.entries(logicFunctions)) registry.addBuiltIn(name, body);
      for (const directive of subprogramDirectives(name => vhdlRegistry(api).builtIns.get(name)))
        registry.addDirective(directive);
    });
    api.hooks.passes.tap('directives', passes =>
      passes.add({
        name: 'directives',
        summary: 'Has the front end obey translate_off and the other comment directives',
        options: { checkHiddenText: true as boolean },
        run(run, { checkHiddenText }) {
          const registry = vhdlRegistry(api);
          hooks.tokens.tap('directives', stream => hideText(stream, registry, checkHiddenText));
          hooks.parsed.tap('directives', file => {
            for (const { text, span } of file.comments) {
              const found = directiveIn(text);
              if (found) registry.directives.get(found.name)?.inText?.(found.argument, span, run);
            }
          });
          hooks.subprogram.tap('directives', treatment => {
            for (const { text, span } of treatment.subprogram.comments()) {
              const found = directiveIn(text);
              if (found) registry.directives.get(found.name)?.inSubprogram?.(found.argument, treatment, span);
            }
          });
        },
      }),
    );
  },
});
