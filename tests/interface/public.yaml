# What releases have promised. test_public.py holds the product to it, and says how to add to it.
attributes:
  perfeval: [AnalysisError, DesignError, InputError, PerfevalError, __version__, assess, check, compare,
      design_building, doctor, example, export, ida, import_model, load, member, point, read_building, record,
      run_study, section, shake, substitute_structure, suite, validate, write_report]
  assess(): [KIND, assumptions, behaviour, category, design, directions, display_units, elevations_m, gravity,
      grid, left_out, masses_t, meets_objective, members, method, name, plan_m, provenance, quantities, site,
      spectra, warnings, weight_kN]
  check(): [KIND, alternatives, assumptions, checks, concrete_code, concrete_m3, diagrams, directions,
      display_units, drawings, elevations_m, failures, foundations, irregularities, joints, masonry_storeys,
      masonry_walls, method, modes, name, notes, passed, provenance, quantities, redundancy, requirements,
      schedule, seismic_code, site, steel_kg, warnings, weight_kN]
  compare(): [KIND, designs, display_units, provenance, pushes, warnings]
  design_building(): [KIND, assumptions, building, building_file, checks, concrete_code, concrete_m3, diagrams,
    directions, display_units, drawings, elevations_m, failures, foundations, irregularities, joints,
      masonry_storeys, masonry_walls, method, modes, name, notes, passed, provenance, quantities, redundancy,
      requirements, schedule, seismic_code, site, steel_kg, warnings, weight_kN]
  doctor(): [ok, opensees, remedy, versions]
  ida(): [KIND, accidental_eccentricity, assumptions, collapse_margin, collapsed, completed, curves, damping,
      design, direction, dispersion, display_units, elevations_m, fragilities, hazard_curve, margin,
      median_collapse_g, model, model_reason, name, notes, period_s, periods_s, provenance, runs, site,
      site_sa_g, step_s, stripes_g, suite, synthetic, thresholds, unsolved, warnings, weight_kN]
  import_model(): [KIND, approximated, beams, building, building_file, columns, counts, display_units, drawn,
      floors, levels, missing, model_weight, name, piers, preview, program, provenance, skipped, spandrels,
      storeys, walls, warnings, weight]
  member(): [KIND, alternatives, code, display_units, members, name, passed, provenance]
  point(): [KIND, assumptions, base_shear_kN, behaviour, display_units, masses_t, modal_mass_t, mode_shape,
      name, participation, points, provenance, roof_m, site, spectra, warnings]
  record(): [KIND, components, curve_periods_s, damping, display_units, ductilities, file_format, file_units,
      inelastic_periods_s, name, notes, periods_s, provenance, recording, warnings]
  run_study(): [KIND, analyses, cases, columns, display_units, dry_run, failures, has_case_reports,
      method_ratios, name, parameters, plotted, provenance, size, steps, warnings]
  section(): [KIND, assumptions, axial_kN, bending, display_units, member, name, provenance, strengths,
      warnings]
  shake(): [KIND, accidental_eccentricity, assumptions, collapsed, comparable_drift, completed, damping,
      design, direction, display_units, elevations_m, estimates, hazard, mean, mean_drift_along,
      mean_max_drift, mean_roof_m, median, median_drift_along, median_max_drift, median_residual_drift,
      median_roof_m, model, model_reason, name, notes, objective, period_s, periods_s, provenance, pushover,
      runs, site, step_s, suite, synthetic, unsolved, walls, warnings, weight_kN]
  substitute_structure(): [base_shear_kN, case, corner_displacement_m, corner_period_s, damping,
      design_displacement_m, ductility, effective_height_m, effective_mass_t, effective_period_s,
      effective_stiffness_kN_per_m, profile_m, shear_with_p_delta_kN, spectrum_displacements_m,
      spectrum_periods_s, spectrum_scale, stability_index, target_displacement_m, yield_displacement_m]
  suite(): [KIND, display_units, greatest_ratio, hazard, least_ratio, left_out, method, name, notes, period_s,
      periods_s, provenance, range_s, records, scaling, site, statistic, suite_g, synthetic, target_g,
      warnings]
  validate(): [KIND, display_units, flags, kind, loops, provenance, skipped, specimens, statistics, warnings]
  building: [assessment, beams, columns, defaults, design, designed, elevations, grid, has_masonry, heights,
      live_in_gravity, live_in_mass, members, model, name, site, slabs, source, spectra, stated_weights,
      storeys, system, units, unreinforced, verticals, walls, warnings]
  building.grid: [crossings, extra_points, lines]
  building.columns: [centre, detail, footprint, kind, label, name, pinned_base, size, storey,
      weight_per_length]
  building.columns.detail: [cage, concrete, middle_spacing, steel]
  building.columns.detail.cage: [area, as_rectangle, bars, between_bars, circular, cover, hoops, outer_core,
      per_face, size, spiral]
  building.columns.detail.cage.bars: [area, diameter, label]
  building.columns.detail.cage.hoops: [area_per_length, bar, count, single, spacing]
  building.columns.detail.cage.hoops.bar: [area, diameter, label]
  building.columns.detail.concrete: [Ec, fc, unit_weight]
  building.columns.detail.steel: [Es, fu, fy, fyt, uniform_strain, yield_strain]
  building.beams: [as_drawn, axis, detail, details, end_details, ends, extent, footprint, hooped_start, kind,
      label, line, line_load, name, parts, pieces, pinned, storey, weight_per_length]
  building.beams.end_details: [bottom, concrete, cover, depth, hoops, middle_spacing, shape, spacing_in_middle,
    steel, top, width]
  building.beams.end_details.top: [area, diameter, label]
  building.beams.end_details.bottom: [area, diameter, label]
  building.beams.end_details.hoops: [area_per_length, bar, count, single, spacing]
  building.beams.end_details.hoops.bar: [area, diameter, label]
  building.beams.end_details.concrete: [Ec, fc, unit_weight]
  building.beams.end_details.steel: [Es, fu, fy, fyt, uniform_strain, yield_strain]
  building.beams.detail: [bottom, concrete, cover, depth, hoops, middle_spacing, shape, spacing_in_middle,
      steel, top, width]
  building.beams.detail.top: [area, diameter, label]
  building.beams.detail.bottom: [area, diameter, label]
  building.beams.detail.hoops: [area_per_length, bar, count, single, spacing]
  building.beams.detail.hoops.bar: [area, diameter, label]
  building.beams.detail.concrete: [Ec, fc, unit_weight]
  building.beams.detail.steel: [Es, fu, fy, fyt, uniform_strain, yield_strain]
  building.slabs: [dead, footprint, is_roof, live, spans, storey]
  building.slabs.footprint: [centre, high, long_axes, low]
  building.site: [category, code, combines_drifts, importance, importance_factor, max_transfer,
      nehrp_class, period_range, region, requirements, soil, vs30, zone]
  building.model: [bond_slip, degradation, eccentricity, expected_concrete, expected_steel, fibres, joints,
      kind, merge_lines, p_delta, slab, step, strength_factors, strengths, wall_shear_stiffness]
  building.assessment: [acceptance, behaviour, drift_limits, method, objective, pattern]
  building.design: [R, amplification, analysis, bars, concrete_code, drift_limit, eccentricity, found,
      frame_share, joints, method, moment_relief, near_fault, orthogonal, overstrength, period, redistribution,
    size, soft_storey, soil, stiffness, vertical_on_columns]
  building.walls: [axis, centre, detail, footprint, kind, label, masonry, name, pinned_base, size, storey,
      weight_per_length]
  building.walls.detail: [boundary, concrete, cover, flange, horizontal, length, steel, thickness, vertical]
  building.walls.detail.vertical: [area_per_length, bar, count, single, spacing]
  building.walls.detail.vertical.bar: [area, diameter, label]
  building.walls.detail.horizontal: [area_per_length, bar, count, single, spacing]
  building.walls.detail.horizontal.bar: [area, diameter, label]
  building.walls.detail.boundary: [area, as_rectangle, bars, between_bars, circular, cover, hoops, outer_core,
      per_face, size, spiral]
  building.walls.detail.boundary.bars: [area, diameter, label]
  building.walls.detail.boundary.hoops: [area_per_length, bar, count, single, spacing]
  building.walls.detail.boundary.hoops.bar: [area, diameter, label]
  building.walls.detail.concrete: [Ec, fc, unit_weight]
  building.walls.detail.steel: [Es, fu, fy, fyt, uniform_strain, yield_strain]
functions:
  assess:
  - positional building
  - keyword-only direction = None
  - keyword-only to_drift = None
  - keyword-only pattern = None
  - keyword-only strengths = None
  - keyword-only model = None
  - keyword-only eccentricity = None
  - keyword-only method = None
  - keyword-only acceptance = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only verbose = False
  - keyword-only progress = quiet
  check:
  - positional building
  - keyword-only code = None
  - keyword-only method = None
  - keyword-only analysis = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only verbose = False
  - keyword-only progress = quiet
  compare:
  - positional results
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  design_building:
  - positional building
  - keyword-only method = None
  - keyword-only analysis = None
  - keyword-only size = None
  - keyword-only bearing = None
  - keyword-only schedule = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only verbose = False
  - keyword-only progress = quiet
  doctor: []
  example:
  - positional name = 'tambo-4'
  - keyword-only out = '.'
  export:
  - positional result
  - keyword-only out = None
  - keyword-only format = None
  - keyword-only case = None
  - keyword-only table = None
  - keyword-only units = None
  - keyword-only lang = None
  ida:
  - positional building
  - keyword-only suite = None
  - keyword-only direction = 'x'
  - keyword-only model = None
  - keyword-only eccentricity = None
  - keyword-only components = 2
  - keyword-only stripes = None
  - keyword-only hazard_curve = None
  - keyword-only quality = 'good'
  - keyword-only whole_records = False
  - keyword-only period = None
  - keyword-only damping = 0.025
  - keyword-only step = None
  - keyword-only collapse_drift = 0.1
  - keyword-only brittle_collapse = False
  - keyword-only strengths = None
  - keyword-only workers = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only verbose = False
  - keyword-only progress = quiet
  import_model:
  - positional file
  - keyword-only site = None
  - keyword-only system = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only progress = quiet
  load:
  - positional path
  member:
  - positional members
  - keyword-only code = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only verbose = False
  - keyword-only progress = quiet
  point:
  - positional case
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  read_building:
  - positional source
  record:
  - positional file
  - keyword-only dt = None
  - keyword-only record_units = None
  - keyword-only periods = None
  - keyword-only damping = 0.05
  - keyword-only ductility = None
  - keyword-only trim = None
  - keyword-only highpass = None
  - keyword-only lowpass = None
  - keyword-only baseline = None
  - keyword-only write_records = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only progress = quiet
  run_study:
  - positional study
  - keyword-only workers = None
  - keyword-only scheduler = None
  - keyword-only time_limit = None
  - keyword-only dry_run = False
  - keyword-only recompute = False
  - keyword-only reuse = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only verbose = False
  - keyword-only progress = quiet
  section:
  - positional building
  - positional member
  - keyword-only axial = None
  - keyword-only direction = None
  - keyword-only strengths = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  shake:
  - positional building
  - keyword-only record = None
  - keyword-only suite = None
  - keyword-only scale = None
  - keyword-only hazard = None
  - keyword-only direction = 'x'
  - keyword-only model = None
  - keyword-only eccentricity = None
  - keyword-only components = 2
  - keyword-only dt = None
  - keyword-only record_units = None
  - keyword-only whole_records = True
  - keyword-only period = None
  - keyword-only damping = 0.025
  - keyword-only step = None
  - keyword-only collapse_drift = 0.1
  - keyword-only brittle_collapse = False
  - keyword-only strengths = None
  - keyword-only workers = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only verbose = False
  - keyword-only progress = quiet
  substitute_structure:
  - positional masses
  - positional heights
  - positional spectrum
  - keyword-only profile
  - keyword-only yield_displacement
  - keyword-only system = 'walls'
  - keyword-only near_fault = False
  suite:
  - positional suite = None
  - keyword-only building = None
  - keyword-only direction = 'x'
  - keyword-only period = None
  - keyword-only hazard = 'design'
  - keyword-only folder = None
  - keyword-only dt = None
  - keyword-only record_units = None
  - keyword-only scaling = None
  - keyword-only write_records = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only verbose = False
  - keyword-only progress = quiet
  validate:
  - positional kind
  - positional index
  - keyword-only only = None
  - keyword-only workers = None
  - keyword-only units = None
  - keyword-only lang = None
  - keyword-only out = None
  - keyword-only report = True
  - keyword-only progress = quiet
  write_report:
  - positional result
  - keyword-only out = None
  - keyword-only units = None
  - keyword-only lang = None
commands:
  perfeval:
  - --version (flag) = False
  assess:
  - positional building
  - --direction (repeatable) = None
  - --to-drift = None
  - --pattern = None
  - --strengths = None
  - --model = None
  - --eccentricity = None
  - --method = None
  - --acceptance = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  point:
  - positional case
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  section:
  - positional building
  - positional member
  - --axial = None
  - --direction = None
  - --strengths = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  validate:
  - positional kind
  - positional index
  - --only (repeatable) = None
  - --workers = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  check:
  - positional building
  - --code (repeatable) = None
  - --method = None
  - --analysis = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  design:
  - positional building
  - --method = None
  - --analysis = None
  - --size/--no-size (flag) = None
  - --bearing = None
  - --schedule = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  member:
  - positional file
  - --code (repeatable) = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  compare:
  - positional results (repeatable)
  - --units = None
  - --out = comparison.h5
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  record:
  - positional file
  - --dt = None
  - --record-units = None
  - --periods (repeatable) = None
  - --damping = 0.05
  - --ductility (repeatable) = None
  - --trim = None
  - --highpass = None
  - --lowpass = None
  - --baseline = None
  - --write-records = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  suite:
  - positional suite = synthetic
  - --building = None
  - --direction = x
  - --period = None
  - --hazard = design
  - --folder = None
  - --dt = None
  - --record-units = None
  - --scaling = None
  - --write-records = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  shake:
  - positional building
  - --record (repeatable) = None
  - --suite = None
  - --scale = None
  - --hazard = None
  - --direction = x
  - --model = None
  - --eccentricity = None
  - --components = 2
  - --dt = None
  - --record-units = None
  - --whole-records/--strong-part (flag) = True
  - --period = None
  - --damping = 0.025
  - --step = None
  - --collapse-drift = 0.10
  - --brittle-collapse/--no-brittle-collapse (flag) = False
  - --strengths = None
  - --workers = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  ida:
  - positional building
  - --suite = None
  - --direction = x
  - --model = None
  - --eccentricity = None
  - --components = 2
  - --stripes (repeatable) = None
  - --hazard-curve = None
  - --quality = good
  - --whole-records/--strong-part (flag) = False
  - --period = None
  - --damping = 0.025
  - --step = None
  - --collapse-drift = 0.10
  - --brittle-collapse/--no-brittle-collapse (flag) = False
  - --strengths = None
  - --workers = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  study:
  - positional study
  - --workers = None
  - --scheduler = None
  - --time-limit = None
  - --dry-run (flag) = False
  - --recompute (flag) = False
  - --reuse (repeatable) = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  report:
  - positional result
  - --out = None
  - --units = None
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  export:
  - positional result
  - --out = None
  - --format (repeatable) = None
  - --case (repeatable) = None
  - --table (repeatable) = None
  - --units = None
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  import:
  - positional file
  - --site = None
  - --system = None
  - --units = None
  - --out = None
  - --report/--no-report (flag) = True
  - --json (flag) = False
  - --verbose (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  example:
  - positional name = tambo-4
  - --out = .
  - --json (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
  doctor:
  - --json (flag) = False
  - --lang (or $PERFEVAL_LANG) = None
methods:
  assess().export: [positional folder, positional formats = (), positional units = None, positional lang =
      None]
  assess().figure_names: []
  assess().page: [positional units = None, positional lang = None]
  assess().plot: [positional name = None, positional units = None, positional lang = None]
  assess().save: [positional path]
  assess().show_in: [positional lang]
  assess().table: [positional name]
  assess().tables: []
  assess().to_dict: []
  assess().write_report: [positional path, positional units = None, positional lang = None]
  check().export: [positional folder, positional formats = (), positional units = None, positional lang = None]
  check().figure_names: []
  check().page: [positional units = None, positional lang = None]
  check().plot: [positional name = None, positional units = None, positional lang = None]
  check().save: [positional path]
  check().show_in: [positional lang]
  check().table: [positional name]
  check().tables: []
  check().to_dict: []
  check().write_report: [positional path, positional units = None, positional lang = None]
  compare().export: [positional folder, positional formats = (), positional units = None, positional lang =
      None]
  compare().figure_names: []
  compare().page: [positional units = None, positional lang = None]
  compare().plot: [positional name = None, positional units = None, positional lang = None]
  compare().save: [positional path]
  compare().show_in: [positional lang]
  compare().table: [positional name]
  compare().tables: []
  compare().to_dict: []
  compare().write_report: [positional path, positional units = None, positional lang = None]
  design_building().export: [positional folder, positional formats = (), positional units = None, positional
      lang = None]
  design_building().figure_names: []
  design_building().page: [positional units = None, positional lang = None]
  design_building().plot: [positional name = None, positional units = None, positional lang = None]
  design_building().save: [positional path]
  design_building().show_in: [positional lang]
  design_building().table: [positional name]
  design_building().tables: []
  design_building().to_dict: []
  design_building().write_report: [positional path, positional units = None, positional lang = None]
  ida().export: [positional folder, positional formats = (), positional units = None, positional lang = None]
  ida().figure_names: []
  ida().page: [positional units = None, positional lang = None]
  ida().plot: [positional name = None, positional units = None, positional lang = None]
  ida().save: [positional path]
  ida().show_in: [positional lang]
  ida().table: [positional name]
  ida().tables: []
  ida().to_dict: []
  ida().write_report: [positional path, positional units = None, positional lang = None]
  import_model().export: [positional folder, positional formats = (), positional units = None, positional lang
      = None]
  import_model().figure_names: []
  import_model().page: [positional units = None, positional lang = None]
  import_model().plot: [positional name = None, positional units = None, positional lang = None]
  import_model().save: [positional path]
  import_model().show_in: [positional lang]
  import_model().table: [positional name]
  import_model().tables: []
  import_model().to_dict: []
  import_model().write_report: [positional path, positional units = None, positional lang = None]
  member().export: [positional folder, positional formats = (), positional units = None, positional lang =
      None]
  member().figure_names: []
  member().page: [positional units = None, positional lang = None]
  member().plot: [positional name = None, positional units = None, positional lang = None]
  member().save: [positional path]
  member().show_in: [positional lang]
  member().table: [positional name]
  member().tables: []
  member().to_dict: []
  member().write_report: [positional path, positional units = None, positional lang = None]
  point().export: [positional folder, positional formats = (), positional units = None, positional lang = None]
  point().figure_names: []
  point().page: [positional units = None, positional lang = None]
  point().plot: [positional name = None, positional units = None, positional lang = None]
  point().save: [positional path]
  point().show_in: [positional lang]
  point().table: [positional name]
  point().tables: []
  point().to_dict: []
  point().write_report: [positional path, positional units = None, positional lang = None]
  record().export: [positional folder, positional formats = (), positional units = None, positional lang =
      None]
  record().figure_names: []
  record().page: [positional units = None, positional lang = None]
  record().plot: [positional name = None, positional units = None, positional lang = None]
  record().save: [positional path]
  record().show_in: [positional lang]
  record().table: [positional name]
  record().tables: []
  record().to_dict: []
  record().write_report: [positional path, positional units = None, positional lang = None]
  run_study().building_file: [positional case]
  run_study().export: [positional folder, positional formats = (), positional units = None, positional lang =
      None]
  run_study().figure_names: []
  run_study().number_of: [positional case]
  run_study().page: [positional units = None, positional lang = None]
  run_study().plot: [positional name = None, positional units = None, positional lang = None]
  run_study().result: [positional case, positional analysis = None]
  run_study().save: [positional path]
  run_study().show_in: [positional lang]
  run_study().steps_of: [positional number]
  run_study().table: [positional name = 'cases']
  run_study().tables: []
  run_study().to_dict: []
  run_study().write_report: [positional path, positional units = None, positional lang = None]
  section().export: [positional folder, positional formats = (), positional units = None, positional lang =
      None]
  section().figure_names: []
  section().page: [positional units = None, positional lang = None]
  section().plot: [positional name = None, positional units = None, positional lang = None]
  section().save: [positional path]
  section().show_in: [positional lang]
  section().table: [positional name]
  section().tables: []
  section().to_dict: []
  section().write_report: [positional path, positional units = None, positional lang = None]
  shake().export: [positional folder, positional formats = (), positional units = None, positional lang = None]
  shake().figure_names: []
  shake().page: [positional units = None, positional lang = None]
  shake().plot: [positional name = None, positional units = None, positional lang = None]
  shake().save: [positional path]
  shake().show_in: [positional lang]
  shake().table: [positional name]
  shake().tables: []
  shake().to_dict: []
  shake().write_report: [positional path, positional units = None, positional lang = None]
  suite().export: [positional folder, positional formats = (), positional units = None, positional lang = None]
  suite().figure_names: []
  suite().page: [positional units = None, positional lang = None]
  suite().plot: [positional name = None, positional units = None, positional lang = None]
  suite().save: [positional path]
  suite().show_in: [positional lang]
  suite().table: [positional name]
  suite().tables: []
  suite().to_dict: []
  suite().write_report: [positional path, positional units = None, positional lang = None]
  validate().export: [positional folder, positional formats = (), positional units = None, positional lang =
      None]
  validate().figure_names: []
  validate().page: [positional units = None, positional lang = None]
  validate().plot: [positional name = None, positional units = None, positional lang = None]
  validate().save: [positional path]
  validate().show_in: [positional lang]
  validate().table: [positional name]
  validate().tables: []
  validate().to_dict: []
  validate().write_report: [positional path, positional units = None, positional lang = None]
  building.member: [positional name]
  building.beams.point_at: [positional along]
