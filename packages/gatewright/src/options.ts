import type { Diagnostic, Flow, Plugin } from '@gatewright/kernel';
import type { WarningLevel } from './warnings.ts';

/** A file, a folder, a glob, or a file's text with the name that messages should use for it. */
export type Source = string | { readonly path: string; readonly text: string };

/** Each option is the command's flag of the same name, and overrides the flow file. */
export interface SynthesisOptions {
  readonly sources?: readonly Source[] | undefined;
  /** The sources of further libraries, by name. */
  readonly libraries?: Readonly<Record<string, readonly Source[]>> | undefined;
  readonly work?: string | undefined;
  readonly top?: string | undefined;
  readonly std?: '87' | '93' | '08' | undefined;
  /** A string is a VHDL expression. */
  readonly generics?: Readonly<Record<string, string | number | boolean>> | undefined;
  readonly dialect?: string | undefined;
  readonly target?: string | undefined;
  readonly device?: string | undefined;
  readonly hierarchy?: 'keep' | 'flatten' | undefined;
  readonly effort?: 'fast' | 'normal' | 'high' | undefined;
  readonly optimize?: 'area' | 'speed' | undefined;
  /** SDC or XDC files. */
  readonly constraints?: readonly string[] | undefined;
  /** The most threads to work at once; by default one for each processor, up to 8. It never changes the netlist. */
  readonly jobs?: number | undefined;
  /** The most megabytes in a file that is read. YAML may have a 64th of it. */
  readonly fileLimit?: number | undefined;
  /** The most times that the aliases of one YAML file may expand. */
  readonly yamlAliases?: number | undefined;
  /** The most lists and mappings inside one another in YAML. */
  readonly yamlDepth?: number | undefined;
  /** Files and folders that the design may read, beyond the working folder and those of its sources. */
  readonly allowRead?: readonly string[] | undefined;
  /** What to do with the warnings or notes of a code. `all` stands for every other warning. */
  readonly warnings?: Readonly<Record<string, WarningLevel>> | undefined;
  /** By default `gatewright.yaml` in the working folder, if there is one; `false` for none. */
  readonly flowFile?: string | false | undefined;
  /** Changes to the flow, made after the flow file's. */
  readonly flow?: Flow | undefined;
  /** Plugins, or their paths or package names, applied after the flow file's. */
  readonly plugins?: readonly (Plugin | string)[] | undefined;
  readonly disable?: readonly string[] | undefined;
  readonly dumpAfter?: readonly string[] | undefined;
  readonly stopAfter?: string | undefined;
  readonly outputs?: readonly string[] | undefined;
  /** An .html page about the design, or its data as .json, or several. */
  readonly report?: string | readonly string[] | undefined;
  /** Where to write a Make rule that lists the files which the outputs were made from. */
  readonly depfile?: string | undefined;
  /** Proves each pass after inference. A run that is left unproved writes its outputs, then fails with status 3. */
  readonly verify?: boolean | undefined;
  /** A .gwir or .json netlist to prove equal to the design. `check` with it does what `gatewright verify` does. */
  readonly against?: string | undefined;
  /** Where to write the trace of a difference that a proof finds. */
  readonly vcd?: string | undefined;
  /** The folder that paths are relative to. */
  readonly cwd?: string | undefined;
  /** Checks the netlist against the IR's rules after every pass. It always is after a pass that is not built in. */
  readonly validate?: boolean | undefined;
  /** `text` is the diagnostic as the command prints it. */
  readonly onDiagnostic?: ((diagnostic: Diagnostic, text: string) => void) | undefined;
  readonly onProgress?: ((pass: string, message?: string) => void) | undefined;
  /** Receives the text IR after each run of a pass in `dumpAfter`. */
  readonly onDump?: ((pass: string, text: string) => void) | undefined;
}
