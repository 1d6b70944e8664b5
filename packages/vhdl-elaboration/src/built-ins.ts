import type { Builder, Bus, Net, Problem, Span } from '@gatewright/kernel';
import type { Subprogram, Type } from '@gatewright/vhdl-analysis';
import type { Scalar, Unknowable, Value } from './values/values.ts';

/**
 * The body of a VHDL subprogram, in TypeScript. It gets a value for each parameter, defaults filled in and subtypes
 * checked, and returns a function's result. It is not called when an argument is unknowable.
 */
export type BuiltIn = (args: readonly Value[], call: BuiltInCall) => Value | undefined;

/** What a built-in may do while it is called. */
export interface BuiltInCall {
  readonly subprogram: Subprogram;
  readonly span: Span;
  /** Adds cells to the module being elaborated. */
  readonly builder: Builder;

  /** The nets of a value made of enumerations, such as a bit or a vector, rightmost first. 'Z' is a marker net. */
  bits(value: Value, type: Type): Bus;
  /** The value of an enumeration type with this code. Constant nets give a static value; X gives 'X'. */
  literal(bits: Bus, type: Type): Scalar;
  /** The nets of argument number `index`, as wide as its subtype, rightmost first. */
  argumentBits(index: number): Bus;
  /** The result that some nets spell. An unconstrained one has the bounds of the first argument if it is as long. */
  result(bits: Bus): Value;
  /** An integer in two's complement, cut or extended to `width`. */
  integerBits(value: Scalar, width: number): Bus;
  /** The integer that bits spell, static when they are all 0 or 1. */
  integer(bits: Bus, signed: boolean): Scalar;
  /** One of two values of a type. */
  choose(condition: Net, whenTrue: Value, whenFalse: Value, type: Type): Value;
  /** The net that is 1 at an edge of the clock net. */
  edge(clock: Net, edge: 'rising' | 'falling'): Net;

  /** Gives `out` or `inout` parameter number `index` its value. */
  output(index: number, value: Value): void;
  /** The text that a value of type `line` points to; undefined when it depends on signals. */
  lineText(line: Value): string | undefined;
  /** Points parameter number `index`, a `line`, to new text, or to text that depends on signals. */
  setLine(index: number, text: string | undefined): void;
  /** Makes this call an instance of an entity, with parameters on the ports of the same names. */
  instantiate(entity: string, resultPort: string | undefined): Value | undefined;

  /** Gives back a size that the design asks for, and stops with an error when no vector may be that wide. */
  checkWidth(bits: number): number;
  /** The result of a call that has no hardware, such as the image of a signal. It is an error only if it is used. */
  unknowable(reason: string): Unknowable;
  /** Stops with an error at the call. */
  refuse(problem: Omit<Problem, 'span'>): never;
  /** Warns at the call, except within an assertion. */
  warn(problem: Omit<Problem, 'span'>): void;
}

export type Edition = '87' | '93' | '08';

/** A package that a design can use without having its source. Nothing of it is computed until a design does. */
export interface BuiltInPackage {
  /** Both in lower case. */
  readonly library: string;
  readonly name: string;
  /** The library and use clauses that it needs. */
  readonly context?: string;
  /** Its declarations as VHDL, each with its semicolon. A subprogram on one line may come with its body. */
  declarations(edition: Edition): Iterable<string | readonly [string, BuiltIn]>;
  /** The declarations of a package body, for what is written in VHDL. */
  body?(edition: Edition): string;
}

/** Any other design unit, as VHDL: a context, a generic package, or an entity with its architecture. */
export interface BuiltInUnit {
  readonly library: string;
  readonly name: string;
  text(edition: Edition): string;
}
