import type { Problem } from '@gatewright/kernel';
import type { Command } from 'commander';
import { resolve } from 'node:path';
import { statOf } from '../files/paths.ts';

const GHDL_FLAGS: readonly [flag: RegExp, help: string][] = [
  [/^(--ieee|-fsynopsys|-fexplicit|-frelaxed|--latches)/, 'leave it out: what it asks of GHDL is always so here'],
  [/^-e$/, 'name the top with `--top`'],
  [/^(-P|--workdir)/, 'libraries are not compiled ahead: name their sources with `--library LIB=SOURCE`'],
  [/^--out\b/, 'the extension of `-o FILE` chooses the format'],
];

const takes = (command: Command, flag: string): boolean =>
  command.options.some(({ short, long }) => flag === short || flag === long);

function optionHelp(given: string, root: Command, command: Command): string | undefined {
  const [flag] = given.split('=');
  if (takes(command, `-${flag}`)) return `did you mean \`-${flag}\`?`;
  const owner = root.commands.find(each => takes(each, flag));
  if (owner) return `it is an option of \`gatewright ${owner.name()}\``;
  return GHDL_FLAGS.find(([pattern]) => pattern.test(flag))?.[1];
}

/** Commander's complaint about `args`, with a line on what to do. */
export function usageProblem(complaint: string, root: Command, args: readonly string[], cwd: string): Problem {
  const [first, second = ''] = complaint.replace(/^error: /, '').split('\n');
  const command = root.commands.find(each => each.name() === args[0]) ?? root;
  const [, kind, name = ''] = /^unknown (command|option) '(.*)'$/.exec(first) ?? [];
  const nearest = /Did you mean (?:one of )?(.*)\?/.exec(second)?.[1].replaceAll(', ', '` or `');
  const help =
    (kind === 'option' && optionHelp(name, root, command)) ||
    (nearest && `did you mean \`${nearest}\`?`) ||
    (kind === 'command' && statOf(resolve(cwd, name)) && `did you mean \`gatewright synth ${name}\`?`) ||
    `\`gatewright ${command === root ? '' : `${command.name()} `}--help\` lists the ${command === root ? 'commands' : 'options'}`;
  return { code: 'usage', message: first.replace(/'([^']*)'/g, '`$1`'), help };
}

/** A command that was copied from a typeset page has dashes and quotes that mean nothing to the shell or to us. */
export function pastedMark(args: readonly string[], cwd: string): Problem | undefined {
  const pasted = args.find(arg => /^(-?[–—−]|([\w-]+=)?[‘’“”„])/.test(arg) && !statOf(resolve(cwd, arg)));
  if (pasted === undefined) return undefined;
  const [what, plain] = /^-?[–—−]/.test(pasted) ? ['dash', '`-` or `--`'] : ['quote', `' or "`];
  return { code: 'usage', message: `\`${pasted}\` has a typographic ${what}`, help: `type the plain ${plain} instead` };
}
