import type { Plugin } from '@gatewright/kernel';

type Loader = () => Promise<{ default: Plugin }>;

/** The plugins that read VHDL. */
export const frontEndPlugins: readonly Loader[] = [
  () => import('@gatewright/frontend-vhdl'),
  () => import('@gatewright/directives'),
  () => import('@gatewright/dialect-fpga-express'),
  () => import('@gatewright/std-logic-1164'),
  () => import('@gatewright/numeric-std'),
  () => import('@gatewright/std-logic-arith'),
  () => import('@gatewright/math-real'),
  () => import('@gatewright/fixed-pkg'),
  () => import('@gatewright/synopsys-attributes'),
  () => import('@gatewright/gtech'),
];

/** The plugins that work on a netlist. */
export const netlistPlugins: readonly Loader[] = [
  () => import('@gatewright/link'),
  () => import('@gatewright/hierarchy'),
  () => import('@gatewright/infer-state-machine'),
  () => import('@gatewright/infer-three-state'),
  () => import('@gatewright/infer-memory'),
  () => import('@gatewright/lower-arrays'),
  () => import('@gatewright/infer-flip-flop'),
  () => import('@gatewright/infer-latch'),
  () => import('@gatewright/resolve-drivers'),
  () => import('@gatewright/opt-netlist'),
  () => import('@gatewright/opt-state-encoding'),
  () => import('@gatewright/opt-logic'),
  () => import('@gatewright/map-memory'),
  () => import('@gatewright/map-dsp'),
  () => import('@gatewright/map-carry'),
  () => import('@gatewright/map-io'),
  () => import('@gatewright/map-register'),
  () => import('@gatewright/map-lut'),
  () => import('@gatewright/map-gates'),
  () => import('@gatewright/map-mux'),
  () => import('@gatewright/timing'),
  () => import('@gatewright/format-vhdl'),
  () => import('@gatewright/format-verilog'),
  () => import('@gatewright/format-json'),
  () => import('@gatewright/format-edif'),
  () => import('@gatewright/format-blif'),
  () => import('@gatewright/format-pla'),
  () => import('@gatewright/format-kiss'),
  () => import('@gatewright/format-eqn'),
];
