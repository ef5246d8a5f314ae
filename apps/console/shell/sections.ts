import { ChartSpline, Cog, type LucideIcon, Ticket, TicketPlus, TrainFront } from 'lucide-react';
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
  page('/', () => import('../departures/departures-page')),
  today('Desk', TicketPlus, '/desk', () => import('../desk/desk-page'), 'SELL'),
  today('Bookings', Ticket, '/bookings', () => import('../desk/bookings-page')),
  page('/bookings/:id', () => import('../desk/booking-page')),
  page('/bookings/:id/exchange/:position', () => import('../desk/exchange-page'), 'SELL'),

  inventory('Departures', TrainFront, '/departures', () => import('../departures/departures-page')),
  page('/departures/:id/:tab?', () => import('../departures/departure-page')),

  revenue('Controls', ChartSpline, '/revenue', () => import('../departures/departures-page')),
  page('/revenue/:id/:tab?', () => import('../revenue/revenue-page')),

  setUp('Jobs', Cog, '/jobs', () => import('../jobs/jobs-page')),
  page('/jobs/:id', () => import('../jobs/job-page')),
];
