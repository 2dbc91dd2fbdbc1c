# Pure code that the daemon, the plugins and cellcastctl all link.
codec_sources = files(
  'alphabet.c',
  'area.c',
  'broadcast.c',
  'compose.c',
  'content.c',
  'describe.c',
  'etws.c',
  'index.c',
  'scheme.c',
  'trigger.c',
  'udh.c',
)

codec = declare_dependency(
  link_with: static_library(
    'codec',
    codec_sources,
    dependencies: [common, libm],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ),
  dependencies: [common, libm],
)
