import { forgetDeliveriesJob } from '#libs/channels/webhooks/webhooks';
import { bookingsImporter } from '#libs/importers/history/import-bookings';
import { forgetUploadsJob, importJob } from '#libs/importers/imports/import-job';
import { demandImporter } from '#libs/importers/schedules/import-demand';
import { faresImporter } from '#libs/importers/schedules/import-fares';
import { gtfsImporter } from '#libs/importers/schedules/import-gtfs';
import { rollForwardJob } from '#libs/importers/schedules/roll-forward-job';
import { venueImporter } from '#libs/importers/venues/import-venue';
import { auditJob } from '#libs/optimisation/assignment/audit-job';
import { fairnessPriceJob } from '#libs/optimisation/assignment/fairness-price-job';
import { finalAssignmentJob } from '#libs/optimisation/assignment/final-assignment-job';
import { roomCheckJob } from '#libs/optimisation/assignment/room-check-job';
import { learnJob, refreshForecastsJob } from '#libs/optimisation/forecasts/learn-job';
import { reportJob } from '#libs/optimisation/forecasts/report-job';
import { countCoachesJob, seatGroupsJob } from '#libs/optimisation/groups/group-jobs';
import { estimateChoiceJob } from '#libs/optimisation/choice/estimate-choice-job';
import { auditDecisionsJob } from '#libs/optimisation/history/audit-decisions-job';
import { retentionJob, settleJob } from '#libs/optimisation/housekeeping';
import { simulationJob, solveJob } from '#libs/optimisation/lab/lab-jobs';
import { planJob } from '#libs/optimisation/planning/plan-job';
import { nightAuditJob, showRatesJob } from '#libs/optimisation/properties/night-audit';
import type { JobKind } from '#libs/optimisation/queue/job-kind';
import { shadowsJob } from '#libs/optimisation/what-if/scenarios';
import { whatIfJob, whatIfPartJob } from '#libs/optimisation/what-if/what-if-job';

export const jobKinds: readonly JobKind<never, unknown>[] = [
  // Planning and analysis
  planJob,
  showRatesJob,
  learnJob,
  reportJob,
  whatIfJob,
  whatIfPartJob,
  auditDecisionsJob,
  estimateChoiceJob,
  solveJob,
  simulationJob,
  // Assignment
  roomCheckJob,
  finalAssignmentJob,
  auditJob,
  seatGroupsJob,
  countCoachesJob,
  fairnessPriceJob,
  // Imports
  importJob(gtfsImporter),
  importJob(faresImporter),
  importJob(bookingsImporter),
  importJob(demandImporter),
  importJob(venueImporter),
  rollForwardJob,
  // Housekeeping
  forgetUploadsJob,
  forgetDeliveriesJob,
  refreshForecastsJob,
  shadowsJob,
  settleJob,
  retentionJob,
  nightAuditJob,
];
