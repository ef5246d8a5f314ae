import { optional, text } from '../tables/columns.js';

/** The French headings are those of SNCF's published fares. Codes come first, because names are spelt many ways. */
export const JOURNEY_COLUMNS = {
  from: text('origin code', 'Gare origine - code UIC', 'origin', 'origin station', 'from station'),
  to: text('destination code', 'Gare destination - code UIC', 'destination', 'destination station', 'to station'),
  travelClass: optional(text('class', 'classe')),
  route: optional(text('route', 'route_id', 'line')),
};
