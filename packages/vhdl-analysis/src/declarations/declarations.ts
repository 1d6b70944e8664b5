import type { Syntax } from '@gatewright/vhdl-syntax';
import { subtypeIndication, typeMark } from '../expressions/subtypes.ts';
import { fail, failQuietly } from '../faults.ts';
import type { Declaration } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { type ComponentSymbol, named } from '../scopes/symbols.ts';
import { attributeSpecification } from './attribute-specifications.ts';
import { declareInterface, hasOnlyConstants } from './interfaces.ts';
import { aliasDeclaration, declareFaulty, objectDeclarations } from './objects.ts';
import { localPackage } from './packages.ts';
import { subprogramDeclaration, subprogramInstance } from './subprograms.ts';
import { typeDeclaration } from './type-declarations.ts';
import { useClause } from './use-clauses.ts';

function componentDeclaration({ name, header }: Syntax.DeclarationOf<'component'>, outer: Scope): ComponentSymbol {
  const identity = { ...named(name), kind: 'component', syntax: header, outer } as const;
  if (!hasOnlyConstants(header.generics)) return { ...identity, generics: [], ports: [], scope: undefined };
  const scope = outer.child('interface', identity);
  const [generics, ports] = [
    declareInterface(header.generics, 'generic', scope),
    declareInterface(header.ports, 'port', scope),
  ];
  if (generics.faulty || ports.faulty) failQuietly();
  return { ...identity, generics: generics.objects, ports: ports.objects, scope };
}

function declaration(node: Syntax.Declaration, scope: Scope): readonly Declaration[] {
  switch (node.kind) {
    case 'object':
      return objectDeclarations(node, scope);
    case 'type':
      return typeDeclaration(node, scope);
    case 'subtype': {
      const subtype = {
        ...named(node.name),
        kind: 'subtype',
        subtype: subtypeIndication(node.subtype, scope),
      } as const;
      scope.declare(node.name, subtype);
      return [subtype];
    }
    case 'alias':
      return aliasDeclaration(node, scope);
    case 'subprogram':
      return subprogramDeclaration(node, scope);
    case 'subprogram-instance':
      return subprogramInstance(node, scope);
    case 'component': {
      const component = componentDeclaration(node, scope);
      scope.declare(node.name, component);
      return [component];
    }
    case 'attribute': {
      const subtype = typeMark(node.subtype, scope);
      const [earlier] = scope.continues?.explicit(node.name.key) ?? [];
      if (earlier?.kind === 'attribute' && earlier.subtype.type === subtype.type) {
        scope.run.faults.tolerate(node.name.span, `the attribute \`${node.name.name}\` is declared a second time`);
      } else scope.declare(node.name, { ...named(node.name), kind: 'attribute', subtype });
      return [];
    }
    case 'attribute-specification':
      return [attributeSpecification(node, scope)];
    case 'package':
    case 'package-body':
    case 'package-instance':
      return localPackage(node, scope);
    case 'use':
      useClause(node, scope);
      return [];
    case 'configuration-specification':
      if (scope.kind !== 'concurrent')
        fail('misplaced', node.span, 'a configuration specification belongs in an architecture, a block or a generate');
      scope.specifications.push(node);
      return [];
    case 'group':
    case 'psl':
    case 'disconnect':
      if (node.name && node.kind !== 'disconnect') scope.declare(node.name, { ...named(node.name), kind: node.kind });
      return [];
  }
}

function namesDeclaredBy(node: Syntax.Declaration): readonly Syntax.Identifier[] {
  if (node.kind === 'object') return node.names;
  if (node.kind === 'type' && node.definition?.kind === 'enumeration') return [node.name, ...node.definition.literals];
  return 'name' in node && node.name ? [node.name] : [];
}

export function declarativePart(nodes: readonly Syntax.Declaration[], scope: Scope): Declaration[] {
  const declarations: Declaration[] = [];
  for (const node of nodes) {
    const declared = scope.run.faults.attempt(() => declaration(node, scope));
    if (declared) for (const one of declared) declarations.push(one);
    else declareFaulty(namesDeclaredBy(node), scope);
  }
  return declarations;
}
