import { AccessResolver } from './access.resolver.js';
import { BookingsResolver } from './bookings.resolver.js';
import { ControlsResolver } from './controls.resolver.js';
import { ChannelsResolver } from './channels.resolver.js';
import { DeparturesResolver } from './departures.resolver.js';
import { FairnessResolver } from './fairness.resolver.js';
import { GroupsResolver } from './groups.resolver.js';
import { ImportsResolver } from './imports.resolver.js';
import { ForecastsResolver, PickResolver } from './forecasts.resolver.js';
import { JobsResolver } from './jobs.resolver.js';
import { JourneyResolver } from './journey.resolver.js';
import { LabResolver } from './lab.resolver.js';
import { LogResolver } from './log.resolver.js';
import { NetworksResolver } from './networks.resolver.js';
import { OffersResolver } from './offers.resolver.js';
import { OverridesResolver } from './overrides.resolver.js';
import { JobSubjectResolver, LogSubjectResolver, OverviewResolver } from './overview.resolver.js';
import { SeatingResolver } from './seating.resolver.js';
import { PropertiesResolver } from './properties.resolver.js';
import { StaysResolver } from './stays.resolver.js';
import { ShowsResolver, TicketResolver } from './shows.resolver.js';
import { VenuesResolver } from './venues.resolver.js';
import { WaitingListResolver } from './waiting-list.resolver.js';
import { WhatIfResolver } from './what-if.resolver.js';

export const resolvers = [
  AccessResolver,
  BookingsResolver,
  ControlsResolver,
  ChannelsResolver,
  DeparturesResolver,
  FairnessResolver,
  GroupsResolver,
  ImportsResolver,
  JobsResolver,
  JourneyResolver,
  LabResolver,
  LogResolver,
  NetworksResolver,
  OffersResolver,
  OverridesResolver,
  OverviewResolver,
  JobSubjectResolver,
  LogSubjectResolver,
  SeatingResolver,
  PropertiesResolver,
  StaysResolver,
  ShowsResolver,
  TicketResolver,
  VenuesResolver,
  WaitingListResolver,
  WhatIfResolver,
  ForecastsResolver,
  PickResolver,
];
