import { defineMigration } from 'emend';

export default defineMigration({
  description: 'Make replicas a range, run slow checks nightly, name the channels',
  up(doc) {
    doc.move('replicas', 'replicas.min');
    doc.update('replicas', ({ min }) => ({ min, max: min * 2 }));

    const slow = doc.find('checks[*]').find((item) => doc.get(item) === 'load-test');
    if (slow) doc.move(slow, 'nightly[-1]', { after: 'checks' });

    for (const item of doc.find('notify[*]')) doc.move(item, [...item, 'channel']);
  },
});
