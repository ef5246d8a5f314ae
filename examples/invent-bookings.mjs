// node examples/invent-bookings.mjs > bookings.csv
// The export of an invented hotel of 10 rooms, from 15 months ago until last week. Weekends are in demand, and guests who
// book late pay more. It takes every request, as a larger house would, so 10 rooms leave something to choose.

const DAY = 86_400_000;
const LENGTHS = [1, 1, 1, 2, 2, 3, 4, 7];
/** Requests for each day of arrival, from Sunday. */
const WEEK = [3, 3, 3, 3, 5, 14, 10];

// Park and Miller's generator, so that every run invents the same guests.
let state = 20_240_229;
const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;

/** The latest Thursday, as day 0 was one. */
const thisWeek = 7 * Math.floor(Date.now() / DAY / 7);
const date = (/** @type {number} */ day) => new Date(day * DAY).toISOString().slice(0, 10);

const rows = ['arrival,nights,booked on,nightly rate,status,cancelled on'];
for (let arrival = thisWeek - 448; arrival < thisWeek - 7; arrival++) {
  const requests = Math.round(WEEK[new Date(arrival * DAY).getUTCDay()] * (0.7 + 0.6 * random()));
  for (let request = 0; request < requests; request++) {
    const nights = LENGTHS[Math.floor(random() * LENGTHS.length)];
    const lead = Math.floor(-25 * Math.log(random()));
    const fate = random() < 0.15 ? `cancelled,${date(arrival - Math.floor(lead * random()))}` : 'checked out,';
    rows.push([date(arrival), nights, date(arrival - lead), lead >= 14 ? 84 : 120, fate].join());
  }
}
console.log(rows.join('\n'));
