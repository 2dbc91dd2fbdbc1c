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
    'card.c', 'centre.c', 'deleting.c', 'inventory.c', 'job.c', 'memory.c', 'reading.c',
    'saving.c', 'sending.c', 'sms.c', 'start.c', 'steps.c',
    dependencies: [codec, sim],
  ),
  dependencies: [codec, sim],
)
