import type { TrialReport } from '../model';
import { toHtml } from './html';
import { toJUnit } from './junit';
import { toMarkdown } from './markdown';

/** The keys are file extensions. */
export const REPORT_FORMATS = { md: toMarkdown, html: toHtml, xml: toJUnit } satisfies Record<
  string,
  (report: TrialReport) => string
>;

export type ReportFormat = keyof typeof REPORT_FORMATS;
