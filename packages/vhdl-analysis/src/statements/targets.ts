import { declaredHere, fail } from '../faults.ts';
import type { Expression, ObjectDeclaration } from '../model/index.ts';
import { classOf, rootObject } from '../types/classes.ts';

const operators = { signal: '<=', variable: ':=' };

/** Checks that a name, or each name of an aggregate, can take a value from an assignment or from `formal`. */
export function checkTarget(target: Expression, wanted: ObjectDeclaration['class'], formal?: string): void {
  const { span } = target;
  if (target.kind === 'record-aggregate') return target.fields.forEach(field => checkTarget(field, wanted, formal));
  if (target.kind === 'array-aggregate')
    return target.elements.forEach(({ value }) => checkTarget(value, wanted, formal));
  const found = target.kind === 'signal-attribute' ? undefined : classOf(target);
  const object = rootObject(target);
  const related = object && declaredHere(object);
  const cannot = formal ? `cannot take what comes out of ${formal}` : 'cannot be assigned';
  if (!found) fail('target', span, `this is a value and not a ${wanted}, so it ${cannot}`);
  if (object?.mode === 'in' || found === 'constant' || found === 'file') {
    const roles: Partial<Record<ObjectDeclaration['role'], string>> = {
      port: 'an input',
      parameter: 'an `in` parameter',
      loop: 'a loop parameter',
      generic: 'a generic',
    };
    fail('target', span, `\`${object?.name}\` is ${(object && roles[object.role]) ?? `a ${found}`}, so it ${cannot}`, {
      related,
    });
  }
  if (found === wanted) return;
  const name = object ? `\`${object.name}\`` : 'this';
  if (formal) fail('target', span, `${name} is a ${found}, but ${formal} needs a ${wanted}`, { related });
  fail('target', span, `${name} is a ${found}, so it is assigned with \`${operators[found]}\``, { related });
}
