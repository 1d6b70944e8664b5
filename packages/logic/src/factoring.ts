import { FALSE, type Literal, TRUE } from './aig.ts';
import type { Recipe } from './recipe.ts';
import type { Cube } from './sum-of-products.ts';
import { lowestBit } from './truth-table.ts';

type Cover = readonly Cube[];

const commonCube = (cover: Cover): Cube => cover.reduce((common, cube) => common & cube, -1);

function dividedByCube(cover: Cover, divisor: Cube): Cube[] {
  const quotient: Cube[] = [];
  for (const cube of cover) if ((cube & divisor) === divisor) quotient.push(cube & ~divisor);
  return quotient;
}

const cubeFree = (cover: Cover): Cover => dividedByCube(cover, commonCube(cover));

function quotientOf(cover: Cover, divisor: Cover): Cube[] {
  return dividedByCube(cover, divisor[0]).filter(cube => divisor.every(d => !(cube & d) && cover.includes(cube | d)));
}

/** The literal among `allowed` that most cubes have, as a cube; 0 if none is in two. */
function commonestLiteral(cover: Cover, allowed: Cube): Cube {
  let once = 0;
  let twice = 0;
  for (const cube of cover) {
    twice |= once & cube;
    once |= cube;
  }
  let best = 0;
  let most = 0;
  for (let rest = twice & allowed; rest; rest &= rest - 1) {
    let count = 0;
    for (const cube of cover) if (cube & rest & -rest) count++;
    if (count <= most) continue;
    most = count;
    best = rest & -rest;
  }
  return best;
}

/** Combines in a balanced tree. */
function product(recipe: Recipe, operands: Literal[]): Literal {
  for (let i = 0; i + 1 < operands.length; i += 2) operands.push(recipe.and(operands[i], operands[i + 1]));
  return operands.length ? operands[operands.length - 1] : TRUE;
}

/**
 * Adds a factored form of `cover` to a recipe, where `variables` holds each variable's literal. This is the quick
 * factoring of Brayton et al., "MIS: A Multiple-Level Logic Optimization System".
 */
export function factor(recipe: Recipe, cover: Cover, variables: readonly Literal[]): Literal {
  const ofCube = (cube: Cube): Literal => {
    const literals: Literal[] = [];
    for (let rest = cube; rest; rest &= rest - 1)
      literals.push(variables[lowestBit(rest) >> 1] ^ (lowestBit(rest) & 1));
    return product(recipe, literals);
  };
  const byLiteral = (cubes: Cover, allowed: Cube): Literal => {
    const literal = commonestLiteral(cubes, allowed) || commonestLiteral(cubes, -1);
    const having = cubes.filter(cube => cube & literal);
    const term = recipe.and(ofCube(commonCube(having)), ofCover(cubeFree(having)));
    return recipe.or(term, ofCover(cubes.filter(cube => !(cube & literal))));
  };
  const ofCover = (cubes: Cover): Literal => {
    if (cubes.length <= 1) return cubes.length ? ofCube(cubes[0]) : FALSE;
    let kernel = cubes;
    for (let literal; (literal = commonestLiteral(kernel, -1));) kernel = cubeFree(dividedByCube(kernel, literal));
    if (kernel === cubes)
      return (
        product(
          recipe,
          cubes.map(cube => ofCube(cube) ^ 1),
        ) ^ 1
      );
    const quotient = quotientOf(cubes, kernel);
    if (quotient.length === 1) return byLiteral(cubes, quotient[0]);
    const first = cubeFree(quotient);
    const second = quotientOf(cubes, first);
    if (commonCube(second)) return byLiteral(cubes, commonCube(second));
    const rest = cubes.filter(cube => !first.some(part => (cube & part) === part && second.includes(cube & ~part)));
    return recipe.or(recipe.and(ofCover(first), ofCover(second)), ofCover(rest));
  };
  return ofCover(cover);
}
