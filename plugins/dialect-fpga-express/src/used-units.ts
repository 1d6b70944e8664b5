import type { Architecture } from '@gatewright/vhdl-analysis';
import type { ParsedFile, Syntax } from '@gatewright/vhdl-syntax';
import type { Refuse } from './traversal.ts';
import { checkWrittenForms, usedNames } from './written-forms.ts';

/** Checks the text of each unit once the design turns out to use it, so that a test bench beside it does no harm. */
export class UsedUnits {
  private readonly units: { readonly design: Syntax.DesignUnit; readonly library: string }[] = [];
  private readonly checked = new Set<Syntax.DesignUnit>();

  /** `top` is the top's name as the user gave it. */
  constructor(private readonly top: string | undefined) {}

  add(file: ParsedFile, library: string): void {
    for (const design of file.units) this.units.push({ design, library });
  }

  checkAround({ span, entity }: Architecture, refuse: Refuse): void {
    const topKey = this.top?.toLowerCase().replace(/^.*\./, '');
    const isTop = this.checked.size === 0;
    for (const { design } of this.units) {
      const { unit } = design;
      const configures =
        isTop &&
        unit.kind === 'configuration' &&
        unit.entity.key === entity.key &&
        (topKey ?? unit.name.key) === unit.name.key;
      if (configures || unit.name.span === span || unit.name.span === entity.span) this.check(design, refuse);
    }
  }

  private check(design: Syntax.DesignUnit, refuse: Refuse): void {
    if (this.checked.has(design)) return;
    this.checked.add(design);
    const names = usedNames(design);
    const regions = new Set([
      'work',
      'std',
      'ieee',
      'standard',
      ...names.flatMap(({ prefix }) => (prefix.kind === 'identifier' ? [prefix.key] : [])),
    ]);
    for (const { design: other, library } of this.units) {
      regions.add(library.toLowerCase());
      if (other.unit.kind === 'package') regions.add(other.unit.name.key);
    }
    checkWrittenForms(design, regions, refuse);
    for (const { prefix, suffix, span } of names) {
      if (prefix.kind !== 'identifier') continue;
      if (suffix.key === 'textio' || suffix.key === 'std_logic_textio')
        refuse(span, `the package \`${suffix.name}\``, 'hide it and its uses with `-- pragma translate_off`');
      const parts = this.units.filter(
        ({ design: { unit } }) =>
          unit.name.key === suffix.key && (unit.kind === 'package' || unit.kind === 'package-body'),
      );
      const rival = parts.find(({ library }) => library !== parts[0].library);
      if (rival) refuse(rival.design.unit.name.span, 'a package with the name of one in another library');
      for (const part of parts) this.check(part.design, refuse);
    }
  }
}
