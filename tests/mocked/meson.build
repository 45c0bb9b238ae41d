suites += {
  'mocked': [
    'backlights',
    'code_file',
    'connectors',
    'devices',
    'eeprom',
    'gpio',
    'inputs',
    'inventory',
    'outputs',
    'probe',
    'probe_command',
    'pwm',
    'releases',
    'sensors',
    'smbus',
  ],
}
