import { type Design, Refusal, type Registry, type SourceFile, didYouMean, parseDesign } from '@gatewright/kernel';

/** The design in a .gwir file that is the only source, from which a run goes on. Among others, one is linked instead. */
export function readCheckpoint(
  files: readonly SourceFile[],
  { schemas }: Registry,
  top: string | undefined,
): Design | undefined {
  const refuse = (message: string, help?: string): never => {
    throw new Refusal({ code: 'no-source', message, help }, 'usage');
  };
  if (!files.length)
    refuse('there are no sources', 'name files or folders, or list them under `sources:` in gatewright.yaml');
  const file = files.find(({ path }) => path.toLowerCase().endsWith('.gwir'));
  if (!file || files.length > 1) return undefined;
  const design = parseDesign(file.text, file.path, schemas);
  const names = [...design.modules.keys()];
  if (!names.length) refuse(`\`${file.path}\` holds no module`);
  if (top !== undefined)
    design.topName =
      names.find(name => name.toLowerCase() === top.toLowerCase()) ??
      refuse(`\`${file.path}\` has no module \`${top}\``, didYouMean(top, names));
  for (const module of design.modules.values()) module.sweep();
  return design;
}
