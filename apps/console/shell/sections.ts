import {
  Armchair,
  BedDouble,
  ChartSpline,
  Cog,
  Drama,
  FileUp,
  FlaskConical,
  KeyRound,
  LayoutDashboard,
  Network,
  ScrollText,
  Users,
  Webhook,
  type LucideIcon,
  Ticket,
  TicketPlus,
  TrainFront,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { Permission } from '../generated/graphql';

interface Section {
  readonly path: string;
  readonly page: ComponentType;
  /** Beyond READ, which every member of staff has. */
  readonly permission?: Permission;
  readonly link?: { readonly group: string; readonly label: string; readonly icon: LucideIcon };
}

type Load = () => Promise<{ default: ComponentType }>;

function page(path: string, load: Load, permission?: Permission): Section {
  return { path, page: lazy(load), permission };
}

function inMenu(group: string) {
  return (label: string, icon: LucideIcon, ...rest: Parameters<typeof page>): Section => ({
    ...page(...rest),
    link: { group, label, icon },
  });
}

const [today, inventory, revenue, setUp] = ['Today', 'Inventory', 'Revenue', 'Set-up'].map(inMenu);

/** Every page, in the order of the menu. */
export const SECTIONS: readonly Section[] = [
  today('Overview', LayoutDashboard, '/', () => import('../overview/overview-page')),
  today('Desk', TicketPlus, '/desk', () => import('../desk/desk-page'), 'SELL'),
  today('Bookings', Ticket, '/bookings', () => import('../desk/bookings-page')),
  page('/bookings/:id', () => import('../desk/booking-page')),
  page('/bookings/:id/exchange/:position', () => import('../desk/exchange-page'), 'SELL'),
  page('/bookings/:id/stays/:position', () => import('../properties/change-stay-page'), 'SELL'),

  inventory('Departures', TrainFront, '/departures', () => import('../departures/departures-page')),
  page('/departures/new', () => import('../departures/new-departure-page'), 'MANAGE_INVENTORY'),
  page('/departures/:id/:tab?', () => import('../departures/departure-page')),
  inventory('Properties', BedDouble, '/properties', () => import('../properties/properties-page')),
  page('/properties/new', () => import('../properties/set-up-page'), 'MANAGE_INVENTORY'),
  page('/properties/:id/set-up', () => import('../properties/set-up-page'), 'MANAGE_INVENTORY'),
  page('/properties/:id/:tab?', () => import('../properties/property-page')),
  inventory('Shows', Drama, '/shows', () => import('../shows/shows-page')),
  page('/shows/:id/:tab?', () => import('../shows/show-page')),
  page('/venues', () => import('../shows/venues-page')),

  revenue('Controls', ChartSpline, '/revenue', () => import('../revenue/controls-page')),
  page('/revenue/:id/:tab?', () => import('../revenue/revenue-page')),
  revenue('What-if', FlaskConical, '/what-if', () => import('../what-if/scenarios-page')),
  page('/what-if/:id', () => import('../what-if/scenario-page')),
  revenue('Networks', Network, '/networks', () => import('../setup/networks-page')),

  setUp('Coach types', Armchair, '/coach-types', () => import('../seating/coach-types-page')),
  setUp('Imports', FileUp, '/imports', () => import('../imports/imports-page'), 'MANAGE_INVENTORY'),
  setUp('Users', Users, '/users', () => import('../setup/users-page'), 'ADMINISTER'),
  setUp('API keys', KeyRound, '/keys', () => import('../setup/keys-page'), 'ADMINISTER'),
  setUp('Webhooks', Webhook, '/webhooks', () => import('../setup/webhooks-page'), 'ADMINISTER'),
  setUp('Jobs', Cog, '/jobs', () => import('../jobs/jobs-page')),
  page('/jobs/:id', () => import('../jobs/job-page')),
  setUp('Audit log', ScrollText, '/log', () => import('../setup/log-page')),
];
