import type { BuiltInPackage } from '@gatewright/vhdl-elaboration';

/** `attributes` lists, for each type, the names of the attributes that have it. */
const attributePackage = (
  library: string,
  name: string,
  attributes: Readonly<Record<string, string>>,
): BuiltInPackage => ({
  library,
  name,
  declarations: () =>
    Object.entries(attributes).flatMap(([type, names]) =>
      names.split(/\s+/).map(each => `attribute ${each} : ${type};`),
    ),
});

export const attributePackages = [
  attributePackage('synopsys', 'attributes', {
    string: `async_set_reset async_set_reset_local async_set_reset_local_all sync_set_reset sync_set_reset_local
      sync_set_reset_local_all one_hot one_cold enum_encoding state_vector infer_mux infer_multibit map_to_module
      implementation ops`,
    boolean: 'dont_touch dont_touch_network equal opposite logic_one logic_zero unconnected',
    real: `arrival rise_arrival fall_arrival drive_strength rise_drive fall_drive load max_area max_transition
      max_delay max_rise_delay max_fall_delay min_delay min_rise_delay min_fall_delay`,
  }),
  attributePackage('ieee', 'rtl_attributes', {
    string: `fsm_state buffered implementation return_port_name enum_encoding rom_block ram_block logic_block`,
    boolean: `keep create_hierarchy dissolve_hierarchy sync_set_reset async_set_reset one_hot one_cold fsm_complete
      infer_mux gated_clock combinational`,
  }),
  attributePackage('synplify', 'attributes', {
    string: `syn_encoding syn_enum_encoding syn_hier syn_ramstyle syn_romstyle syn_multstyle syn_dspstyle syn_srlstyle
      syn_sharing syn_reference_clock black_box_pad_pin black_box_tri_pins`,
    boolean: `syn_keep syn_preserve syn_noprune syn_black_box black_box syn_state_machine syn_useioff syn_noclockbuf
      syn_isclock syn_replicate syn_direct_enable syn_allow_retiming syn_pipeline syn_tristate syn_noarrayports
      syn_netlist_hierarchy`,
    integer: 'syn_maxfan',
  }),
  attributePackage('altera', 'altera_syn_attributes', {
    string: 'altera_attribute chip_pin enum_encoding syn_encoding ramstyle romstyle multstyle ram_init_file',
    boolean: 'keep preserve noprune dont_merge dont_replicate dont_retime direct_enable useioff',
    natural: 'maxfan max_depth',
  }),
];
