import { Refusal, type Span } from '@gatewright/kernel';
import type { BuiltIn, Directive, ResolutionMethod, Treatment } from '@gatewright/vhdl-elaboration';
import { directiveIn } from './comments.ts';

const METHODS = new Map<string, ResolutionMethod>([
  ['wired_and', 'wired-and'],
  ['wired_or', 'wired-or'],
  ['three_state', 'three-state'],
]);

function refuse(message: string, span: Span, help?: string): never {
  throw new Refusal({ code: 'directive', message, span, help });
}

const firstWord = (argument: string): string => argument.split(/\s/)[0].toLowerCase();

function resultPortOf({ subprogram }: Treatment): string | undefined {
  const found = subprogram
    .comments()
    .map(({ text }) => directiveIn(text))
    .find(each => each?.name === 'return_port_name');
  return found && firstWord(found.argument);
}

/** The directives that stand in a subprogram and take the place of its body. */
export const subprogramDirectives = (builtInNamed: (name: string) => BuiltIn | undefined): Directive[] => [
  {
    name: 'built_in',
    inSubprogram(argument, treatment, span) {
      const help = 'without the directive, the body of the subprogram is synthesized';
      treatment.body =
        builtInNamed(firstWord(argument)) ?? refuse(`there is no built-in function \`${argument}\``, span, help);
    },
  },
  {
    name: 'resolution_method',
    inSubprogram(argument, treatment, span) {
      treatment.resolution =
        METHODS.get(firstWord(argument)) ??
        refuse(`\`${argument}\` is not a resolution method`, span, 'use wired_and, wired_or or three_state');
    },
  },
  {
    name: 'map_to_entity',
    inSubprogram(argument, treatment, span) {
      const entity = firstWord(argument) || refuse('`map_to_entity` needs the name of an entity', span);
      const resultPort = resultPortOf(treatment);
      treatment.body = (_, call) => call.instantiate(entity, resultPort);
    },
  },
  { name: 'return_port_name' },
];
