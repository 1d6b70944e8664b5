export { type Budget, budgetOf } from './budget.ts';
export { type Constraint, constraintIn, withConstraint } from './constraints.ts';
export { criticalPaths } from './critical-paths.ts';
