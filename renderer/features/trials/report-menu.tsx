import { ClipboardCopy, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { REPORT_FORMATS, type ReportFormat } from '../../../shared/trials/report/formats';
import { Button, download, Menu, toast } from '../../ui';
import { useBaseline, useTrials } from './store';
import { t } from './strings';

const FORMATS: ReportFormat[] = ['html', 'md', 'xml'];

export function ReportMenu({ app }: { app: string }): ReactNode {
  const { conformance: all, comparison, scenarios, checkedAt } = useTrials();
  const earlier = useBaseline();
  const conformance = all.filter(({ checks }) => checks.length > 0);
  const render = (format: ReportFormat): string =>
    REPORT_FORMATS[format]({
      app,
      date: checkedAt ?? new Date().toISOString(),
      conformance,
      comparison,
      scenarios,
      earlier,
    });

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(render('md'));
    toast(t('copied'), { tone: 'success' });
  }

  return (
    <Menu
      align="end"
      sections={[
        // A page that is served over plain HTTP from another machine has no clipboard.
        navigator.clipboard ? [{ label: t('copyMarkdown'), icon: ClipboardCopy, run: copy }] : [],
        FORMATS.map((format) => ({
          label: t(`save.${format}`),
          icon: Download,
          run: () => download(`${app}-trial.${format}`, render(format)),
        })),
      ]}
    >
      <Button size="small" icon={Download} disabled={conformance.length === 0 && !comparison && scenarios.length === 0}>
        {t('report')}
      </Button>
    </Menu>
  );
}
