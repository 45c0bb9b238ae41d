project(
  'inverterd',
  'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized', 'prefix=/usr'],
)

cc = meson.get_compiler('c')
# Without errno, sqrt() is one instruction, and inverterctl starts without loading libm.
add_project_arguments('-D_GNU_SOURCE', '-fno-math-errno', language: 'c')
add_project_arguments(
  cc.get_supported_arguments(
    '-Wno-missing-field-initializers', # table rows leave their last columns zero
    '-Wcast-qual',
    '-Wformat=2',
    '-Wimplicit-fallthrough',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)
# For the product alone: Check's macros cannot pass these.
strict = cc.get_supported_arguments(
  '-Wconversion',
  '-Wdouble-promotion',
  '-Wfloat-equal',
  '-Wmissing-declarations',
  '-Wmissing-prototypes',
  '-Wold-style-definition',
)

libm = cc.find_library('m')
libi2c = cc.find_library('i2c', has_headers: 'i2c/smbus.h')
libgpiod = dependency('libgpiod', version: '>= 1.6')
libsystemd = dependency('libsystemd', version: '>= 247')
inih = dependency('inih')
threads = dependency('threads')

prefix = get_option('prefix')
bindir = prefix / get_option('bindir')
datadir = prefix / get_option('datadir')
confdir = prefix / get_option('sysconfdir') / 'inverterd'
paneldir = datadir / 'inverterd/panels'
docdir = datadir / 'doc/inverterd'

paths = configuration_data()
paths.set_quoted('VERSION', meson.project_version())
paths.set_quoted('CONFIG_FILE', confdir / 'inverterd.conf')
paths.set_quoted('LOCAL_PANEL_DIR', confdir / 'panels')
paths.set_quoted('PANEL_DIR', paneldir)
paths.set_quoted('STATE_DIR', '/var/lib/inverterd')
paths.set_quoted('RUNTIME_DIR', '/run/inverterd')
configure_file(output: 'paths.h', configuration: paths)
includes = include_directories('.', 'lib')

subdir('lib')
subdir('daemon')
subdir('cli')
subdir('config')
subdir('systemd')
subdir('man')
install_data('README.md', 'CONTRIBUTING.md', install_dir: docdir)
install_subdir('docs', install_dir: docdir)
subdir('tests')
if get_option('fuzz')
  subdir('tests/fuzz')
endif

meson.add_devenv({'INVERTERD_PANEL_DIR': meson.project_source_root() / 'config/panels'})
