import { type Design, Field, type Plugin } from '@gatewright/kernel';
import { verifier } from '@gatewright/verify';
import { outputFile, writeOutputs } from './files/outputs.ts';
import { readNamed } from './files/reading.ts';
import type { SynthesisOptions } from './options.ts';
import { SynthesisError } from './result.ts';

/** What `synth --verify` makes of the same call, if it is proved. Nothing is written or said. */
async function provedNetlist(options: SynthesisOptions): Promise<Design | undefined> {
  const { Session } = await import('./session.ts');
  const silent = { against: undefined, vcd: undefined, onDiagnostic: undefined, onDump: undefined };
  try {
    const session = new Session({ ...options, ...silent, verify: true });
    const { design } = await session.run('design');
    return design;
  } catch (thrown) {
    if (thrown instanceof SynthesisError) return undefined;
    throw thrown;
  }
}

/** The `verify` plugin, set up as the call asks. `texts` receives the netlist, for the source lines of messages. */
export function verifierFor(options: SynthesisOptions, cwd: string, texts: Map<string, string>): Plugin {
  const call = new Field(options);
  const [netlist, vcd] = [call.get('against'), call.get('vcd')];
  if (netlist.present && !/\.(gwir|json)$/i.test(netlist.text()))
    netlist.fail('bad-netlist', `\`${netlist.text()}\` is neither text IR (.gwir) nor a Yosys netlist (.json)`);
  if (vcd.present && !/\.vcd$/i.test(vcd.text())) vcd.fail('bad-output', `\`${vcd.text()}\` does not end in .vcd`);
  const against = netlist.present
    ? readNamed({ field: netlist, folder: cwd }, cwd, 'bad-netlist', 'the netlist', options.fileLimit)
    : undefined;
  if (against) texts.set(against.path, against.text);
  const saveWaveform = (text: string): string => {
    writeOutputs([{ ...outputFile({ field: vcd, folder: cwd }), text }]);
    return vcd.text();
  };
  return verifier({
    passes: options.verify,
    against,
    resynthesize: () => provedNetlist(options),
    saveWaveform: vcd.present ? saveWaveform : undefined,
  });
}
