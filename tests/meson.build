check = dependency('check', version: '>= 0.15', required: get_option('tests'))
umockdev = dependency('umockdev-1.0', required: get_option('tests'), include_type: 'system')
if not check.found()
  subdir_done()
endif

# In a cross build, the directory of the scripts that start our programs under an emulator.
launchers = meson.get_external_property('launchers', '')
test_args = [
  '-DSOURCE_DIR="@0@"'.format(meson.project_source_root()),
  '-DINVERTERD="@0@"'.format(launchers == '' ? inverterd.full_path() : launchers / 'inverterd'),
  '-DINVERTERCTL="@0@"'.format(launchers == '' ? inverterctl.full_path() : launchers / 'inverterctl'),
]
support = declare_dependency(
  link_with: static_library(
    'support',
    files('support/boards.c', 'support/clock.c', 'support/process.c', 'support/rig.c'),
    files('support/service.c', 'support/setup_user.c', 'support/terminal.c', 'support/test.c'),
    c_args: test_args,
    dependencies: [portable, check, libsystemd],
  ),
  compile_args: test_args,
  include_directories: '.',
  dependencies: [linux_ports, check, libsystemd],
)

# One program a directory, and one test a file.
suites = {}
subdir('unit')
subdir('integration')
if umockdev.found()
  subdir('mocked')
endif

# These start first, so that none runs alone at the end.
longest = ['eeprom', 'fault_status', 'leaving_setup', 'start_last']

foreach suite, names : suites
  mocked = suite == 'mocked'
  sources = mocked ? ['support/mock.c', 'support/probe.c'] : []
  foreach name : names
    sources += suite / name + '.c'
  endforeach
  program = executable(suite + '-tests', sources, dependencies: [support, mocked ? umockdev : []])

  env = {'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1'}
  if mocked
    env += {
      'LD_PRELOAD': 'libumockdev-preload.so.0',
      'ASAN_OPTIONS': 'verify_asan_link_order=0',
      'LSAN_OPTIONS': 'print_suppressions=0',
    }
  endif
  foreach name : names
    priority = name in longest ? 1 : 0
    test(name, program, args: name, suite: suite, env: env, depends: [inverterd, inverterctl], timeout: 900, priority: priority)
  endforeach
endforeach

if not meson.is_cross_build()
  test(
    'docs',
    find_program('python3'),
    args: ['-B', files('docs/test_docs.py')],
    suite: 'docs',
    env: {'BUILD_DIR': meson.project_build_root()},
    depends: [inverterd, inverterctl],
    timeout: 900,
    priority: 1,
  )
  test('tasks', find_program('python3'), args: ['-B', files('tasks/test_tasks.py')], suite: 'tasks', timeout: 900)
endif

# Too slow under the sanitizers, so './run walk', './run proof' and './run bench' use a release build of these.
executable('walk', 'proof/move.c', 'proof/walk.c', 'proof/world.c', 'proof/world_key.c', dependencies: support, build_by_default: false)
executable('proofs', 'proof/endurance.c', 'proof/load.c', 'proof/month.c', dependencies: support, build_by_default: false)
bare = executable(
  'bare',
  'bench/bare.c',
  include_directories: includes,
  dependencies: libsystemd,
  build_by_default: false,
)
executable(
  'figures',
  'bench/arrival.c',
  'bench/capture.c',
  'bench/dumps.c',
  'bench/figure.c',
  'bench/figures.c',
  'bench/profiles.c',
  c_args: '-DBARE="@0@"'.format(bare.full_path()),
  dependencies: support,
  build_by_default: false,
)
