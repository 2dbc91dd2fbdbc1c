sms_codec_sources = files(
  'mailbox.c',
  'mailbox-text.c',
  'message.c',
  'number.c',
  'sim-records.c',
  'submit.c',
  'tpdu.c',
)

sms = declare_dependency(
  link_with: static_library(
    'sms',
    sms_codec_sources,
    'card.c', 'centre.c', 'inventory.c', 'job.c', 'memory.c', 'reading.c', 'sms.c', 'writing.c',
    dependencies: [codec, sim],
  ),
  dependencies: [codec, sim],
)
