import { type Problem, Refusal, isRefusal } from '@gatewright/kernel';
import type { ObjectDeclaration, Subprogram } from '@gatewright/vhdl-analysis';
import type { BuiltInContext } from '../expressions/built-in-calls.ts';
import { staticNumber, staticText } from '../expressions/evaluation.ts';
import type { Machine } from '../machine.ts';
import { type FileValue, NULL, type Value, textOf } from '../values/values.ts';

/** A built-in of the `std` library, which sees more of the evaluator than a plugin's does. */
export type StandardBuiltIn = (args: readonly Value[], call: BuiltInContext) => Value | undefined;

const READ_MODE = 0;
const [OPEN_OK, STATUS_ERROR, NAME_ERROR] = [0, 1, 2];

/** The host may refuse a file, and does not know which line asked for it. */
function contents(m: Machine, name: string): Uint8Array | undefined {
  const span = m.elaboration.userSpan(m.builder.span);
  try {
    return m.elaboration.run.host.readFile(name, span?.file ?? '');
  } catch (thrown) {
    throw isRefusal(thrown) ? new Refusal({ ...thrown.problem, span }, thrown.blame) : thrown;
  }
}

/** A design never writes a file: what it writes goes nowhere. */
function open(m: Machine, file: FileValue, name: string, mode: number): boolean {
  const data = mode === READ_MODE && name !== 'STD_INPUT' ? contents(m, name) : new Uint8Array();
  if (data) Object.assign(file, { state: mode === READ_MODE ? 'reading' : 'writing', data, position: 0 });
  return data !== undefined;
}

const missingFile = (name: string): Problem => ({
  code: 'file',
  message: `the file "${name}" cannot be read`,
  help: 'a relative path is looked for beside the source file, then in the working folder',
});

export function declareFile(m: Machine, { value, openKind, span }: ObjectDeclaration): Value {
  const file: FileValue = {
    kind: 'file',
    state: 'closed',
    data: new Uint8Array(),
    position: 0,
    birth: m.elaboration.clock,
  };
  if (!value) return file;
  const name = staticText(m, value, "a file's name");
  const mode = openKind ? staticNumber(m, openKind, "a file's mode") : READ_MODE;
  m.builder.span = span;
  return open(m, file, name, mode) ? file : { kind: 'unknowable', problem: { ...missingFile(name), span } };
}

/** The file, when what happens to it is settled at synthesis. */
function settled(value: Value, { machine: m }: BuiltInContext): FileValue | undefined {
  if (typeof value === 'number' || value.kind !== 'file' || !m.flow.certainSince(value.birth)) return undefined;
  return !m.process || m.process.once || value.birth >= m.process.birth ? value : undefined;
}

/** A built-in whose first parameter is a file that it reads. */
export const reading =
  (read: (file: FileValue, call: BuiltInContext) => Value | undefined): StandardBuiltIn =>
  ([value], call) => {
    const file = settled(value, call);
    if (!file) return call.spread(call.unknowable('hardware cannot read a file while it runs'));
    return file.state === 'reading'
      ? read(file, call)
      : call.refuse({ code: 'file', message: 'this file is not open for reading' });
  };

export function take(file: FileValue, count: number, call: BuiltInContext): Uint8Array {
  if (file.position + count > file.data.length)
    call.refuse({ code: 'file', message: 'this reads past the end of the file', help: 'test `endfile` first' });
  return file.data.subarray(file.position, (file.position += count));
}

const fileOpen: StandardBuiltIn = (args, call) => {
  const hasStatus = call.subprogram.parameters[0].class !== 'file';
  const [value, name, mode] = args.slice(Number(hasStatus));
  const [file, path] = [settled(value, call), textOf(name)];
  if (!file || path === undefined || typeof mode !== 'number')
    return call.spread(call.unknowable('hardware cannot open a file while it runs'));
  const status = file.state !== 'closed' ? STATUS_ERROR : open(call.machine, file, path, mode) ? OPEN_OK : NAME_ERROR;
  if (hasStatus) call.output(0, status);
  else if (status !== OPEN_OK)
    call.refuse(status === NAME_ERROR ? missingFile(path) : { code: 'file', message: 'this file is open already' });
  return undefined;
};

/** Binary files have no standard layout beyond the one that every tool uses: bytes, and little-endian 32-bit integers. */
const readBinary = reading((file, call) => {
  const { type } = call.subprogram.parameters[1].subtype;
  if (type.kind === 'enumeration' && type.literals.length <= 256) call.output(1, take(file, 1, call)[0]);
  else if (type.kind === 'integer')
    call.output(
      1,
      take(file, 4, call).reduce((word, byte, i) => word | (byte << (8 * i)), 0),
    );
  else
    call.refuse({
      code: 'file',
      message: `a file of \`${type.name}\` has no layout that tools agree on`,
      help: 'use a text file, or a file of characters',
    });
  return undefined;
});

const fileOperations: Readonly<Record<string, StandardBuiltIn>> = {
  file_open: fileOpen,
  file_close: ([value], call) => void Object.assign(settled(value, call) ?? {}, { state: 'closed' }),
  endfile: reading(file => Number(file.position >= file.data.length)),
  read: readBinary,
  write: () => undefined,
  flush: () => undefined,
  deallocate: (_, call) => void call.output(0, NULL),
};

/** The body of an operation that a file type or an access type declares. */
export const fileOperation = ({ implicit, key }: Subprogram): StandardBuiltIn | undefined =>
  implicit ? fileOperations[key] : undefined;
