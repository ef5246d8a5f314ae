import type { Logger } from 'pino';
import { ApiKeys } from '#libs/access/api-keys';
import { Authenticator } from '#libs/access/authenticator';
import { Users } from '#libs/access/users';
import { ChangeFeed } from '#libs/channels/change-feed';
import { TargetPolicy } from '#libs/channels/webhooks/target-policy';
import { Webhooks } from '#libs/channels/webhooks/webhooks';
import type { Clock } from '#libs/common/clock';
import type { Database } from '#libs/event-store/database';
import { EventStore } from '#libs/event-store/event-store';
import { Signals } from '#libs/event-store/signals';
import { Uploads } from '#libs/importers/imports/uploads';
import { Schedules } from '#libs/importers/schedules/schedules';
import { Lab } from '#libs/optimisation/lab/lab';
import { Retrospect } from '#libs/optimisation/history/retrospect';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { RequestSolvers } from '#libs/optimisation/request-solvers';
import { Scenarios } from '#libs/optimisation/what-if/scenarios';
import { BookingIndex } from '#libs/projections/booking-index';
import { Catalogue } from '#libs/projections/catalogue';
import { Overview } from '#libs/projections/overview';
import { project } from '#libs/projections/project';
import { StayRecords } from '#libs/projections/stay-records';
import { Timetable } from '#libs/projections/timetable';
import { BookingDesk } from '#libs/sales/bookings/booking-desk';
import { Bookings } from '#libs/sales/bookings/bookings';
import { Departures } from '#libs/sales/departures/departures';
import { JourneySearch } from '#libs/sales/departures/journey-search';
import { ControlsInspector } from '#libs/sales/networks/controls-inspector';
import { Networks } from '#libs/sales/networks/networks';
import { Plans } from '#libs/sales/networks/plans';
import { Overrides } from '#libs/sales/overrides/overrides';
import { CoachTypes } from '#libs/sales/seating/coach-types';
import { Seating } from '#libs/sales/seating/seating';
import { FrontDesk } from '#libs/sales/properties/front-desk';
import { Properties } from '#libs/sales/properties/properties';
import { StaySearch } from '#libs/sales/properties/stay-search';
import { DemandLog } from '#libs/sales/selling/demand-log';
import { Sales } from '#libs/sales/selling/sales';
import { SalesFloor } from '#libs/sales/selling/sales-floor';
import { BoxOffice } from '#libs/sales/shows/box-office';
import { Shows } from '#libs/sales/shows/shows';
import { Venues } from '#libs/sales/shows/venues';
import { WaitingList } from '#libs/sales/waiting-list/waiting-list';
import type { Settings } from './settings.js';

export type Services = ReturnType<typeof createServices>;

/** The one place where the libraries are wired together. A resolver may ask for any of these by its class. */
export function createServices(database: Database, settings: Settings, clock: Clock, logger: Logger) {
  const { pool, orm } = database;
  const signals = new Signals(database);
  const store = new EventStore(database, project, clock, logger);
  const plans = new Plans(pool);
  const solvers = new RequestSolvers(settings.BERTH_SOLVER_DEADLINE_MS, logger);
  const floor = new SalesFloor(store, plans, solvers, database.secret);
  const desk = new BookingDesk(pool, store, floor);
  const venues = new Venues(store);
  const coachTypes = new CoachTypes(store);
  const demandLog = new DemandLog(pool, logger);
  const timetable = new Timetable(pool);
  const jobs = new Jobs(database, signals, clock, logger);
  const uploads = new Uploads(pool);
  return {
    database,
    signals,
    store,
    plans,
    solvers,
    floor,
    desk,
    demandLog,
    timetable,
    jobs,
    departures: new Departures(store),
    properties: new Properties(store, floor),
    frontDesk: new FrontDesk(desk, floor),
    staySearch: new StaySearch(floor, demandLog),
    stayRecords: new StayRecords(pool),
    networks: new Networks(store),
    scenarios: new Scenarios(pool, store, jobs),
    retrospect: new Retrospect(pool, store),
    inspector: new ControlsInspector(floor),
    overrides: new Overrides(store, plans),
    sales: new Sales(store, floor),
    bookings: new Bookings(desk, floor),
    coachTypes,
    venues,
    shows: new Shows(store, floor, venues),
    boxOffice: new BoxOffice(floor, demandLog),
    seating: new Seating(pool, store, floor, coachTypes),
    waitingList: new WaitingList(store, floor),
    journeySearch: new JourneySearch(timetable, floor, demandLog),
    catalogue: new Catalogue(pool),
    overview: new Overview(pool, clock),
    bookingIndex: new BookingIndex(pool, clock),
    uploads,
    lab: new Lab(store, uploads, jobs),
    schedules: new Schedules(pool),
    changeFeed: new ChangeFeed(pool),
    webhooks: new Webhooks(pool, new TargetPolicy(settings.BERTH_WEBHOOK_NETWORKS), clock),
    users: new Users(orm, signals, clock),
    apiKeys: new ApiKeys(orm, signals, clock),
    authenticator: new Authenticator(orm, signals, clock, settings.BERTH_ADMIN_KEY),
  };
}
