import { instant, type Sample } from './sample.js';

export async function addShows(sample: Sample) {
  const { api } = sample;
  const plan = { rows: [{ names: ['A', 'B'], benches: [['1', '2', '3', '4', '5']] }] };
  for (const code of ['Hall', 'Closed'])
    await api.mutate('saveVenue', { code, sections: [{ code: 'Stalls', plan }] }, 'code');
  await api.run('mutation { deleteVenue(code: "Closed") }');

  const show = { code: 'Recital', venue: 'Hall', currency: 'JPY', startsAt: instant(14), spacing: 1 };
  const { id: showId } = await sample.once('createShow', { ...show, prices: [{ price: '3000' }] }, 'id code');
  await api.mutate('setShowPrices', { showId, prices: [{ price: '3010' }] }, 'id');
  await api.mutate('blockShowSeats', { showId, section: 'Stalls', seats: ['B5'], reason: 'Camera' }, 'id');
  await sample.booked('book', { tickets: [{ showId, seats: ['A1', 'A2'] }] });
  sample.later('a seat within the gap', 'book', { tickets: [{ showId, seats: ['A3'] }] });
  sample.later('a party at a show', 'book', { tickets: [{ showId, partySize: 4 }] });
}
