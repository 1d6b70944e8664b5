import { type Problem, Refusal, isRefusal, renderDiagnostic } from '@gatewright/kernel';
import { Argument, Command, CommanderError } from 'commander';
import { manifest } from '../files/built-in-data.ts';
import { SynthesisError } from '../result.ts';
import { Session } from '../session.ts';
import {
  type Flags,
  optionsFrom,
  withDesignFlags,
  withFlowFlags,
  withLimitFlags,
  withOutputFlags,
  withProofFlags,
} from './flags.ts';
import { explain, listPasses, listTargets } from './listings.ts';
import { pastedMark, usageProblem } from './mistakes.ts';
import { scaffold } from './scaffolding.ts';
import { runSynthesis } from './synthesis.ts';
import type { Terminal } from './terminal.ts';

const renderError = (problem: Problem): string =>
  renderDiagnostic({ ...problem, severity: 'error' }, { lineOf: () => undefined });

const EXAMPLES = `
Examples:
  gatewright check rtl
  gatewright synth rtl --top soc --target ice40 -o soc.json --report soc.html
  gatewright explain latch`;

function program(args: readonly string[], terminal: Terminal): Command {
  const plan = (flags: Flags): ReturnType<Session['plan']> =>
    new Session({ ...optionsFrom([], flags, terminal.cwd), onDiagnostic: (_, text) => terminal.err(text) }).plan();
  const root: Command = new Command('gatewright')
    .description('Synthesizes VHDL into an FPGA netlist.')
    .version(manifest().version)
    .addHelpText('after', EXAMPLES)
    .exitOverride()
    .configureOutput({
      writeOut: terminal.out,
      writeErr: terminal.err,
      outputError: (text, write) => write(renderError(usageProblem(text, root, args, terminal.cwd))),
    });
  withProofFlags(withDesignFlags(withOutputFlags(root.command('synth'))))
    .option('--verify', 'prove each pass after inference, and name the first that changes behaviour')
    .description('synthesize a design and write its netlists')
    .action((sources: string[], flags: Flags) => runSynthesis('netlist', sources, flags, terminal));
  withDesignFlags(root.command('check'))
    .description('stop after inference, and report each register, latch, buffer, memory and state machine')
    .action((sources: string[], flags: Flags) => runSynthesis('inference', sources, flags, terminal));
  withProofFlags(withDesignFlags(root.command('verify')))
    .description('prove a netlist equal to its source, or show inputs on which they differ')
    .requiredOption('--against <netlist>', 'a .gwir or Yosys .json netlist for the target')
    .action((sources: string[], flags: Flags) => runSynthesis('inference', sources, flags, terminal));
  withLimitFlags(withFlowFlags(root.command('passes')))
    .description('list the passes of the flow in order, with their options')
    .action(async (flags: Flags) => terminal.out(listPasses((await plan(flags)).steps)));
  root
    .command('targets')
    .description('list the built-in targets and their devices')
    .argument('[target]', 'just this one, which may be a package or a path')
    .action((name: string | undefined) => terminal.out(listTargets(name, terminal.cwd)));
  root
    .command('explain')
    .description('describe a diagnostic at length, or list them all')
    .argument('[code]', 'the name in brackets, as in warning[latch]')
    .option('--flow <file>', 'a flow file, for the codes of its plugins')
    .action(async (code: string | undefined, flags: Flags) =>
      terminal.out(explain((await plan(flags)).registry.catalogue, code)),
    );
  root
    .command('new')
    .description('write a package that works and has a test')
    .addArgument(new Argument('<kind>', 'what the package is').choices(['target', 'plugin']))
    .argument('<folder>', 'where to write it; its name becomes the name of the package')
    .action((kind: string, folder: string) => terminal.out(scaffold(kind, folder, terminal.cwd)));
  return root;
}

/** Runs the command and returns its exit status. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    const pasted = pastedMark(args, terminal.cwd);
    if (pasted) throw new Refusal(pasted, 'usage');
    await program(args, terminal).parseAsync(args, { from: 'user' });
    return 0;
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : 2;
    if (isRefusal(thrown)) {
      terminal.err(renderError(thrown.problem));
      return 2;
    }
    const reported = thrown instanceof SynthesisError;
    if (!reported) terminal.err(renderError({ code: 'internal-error', message: String(thrown) }));
    const cause = reported ? thrown.cause : thrown;
    if (process.env.GATEWRIGHT_TRACE && cause instanceof Error) terminal.err(`${cause.stack}\n`);
    return reported ? thrown.status : 70;
  }
}
