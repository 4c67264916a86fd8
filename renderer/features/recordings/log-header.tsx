import { Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { readApp } from '../../../shared/format/read-app';
import { PROPERTY } from '../../../shared/model/file-key';
import type { LogFinding, LogSession } from '../../../shared/ten-log/read-log';
import { useDocument } from '../../core/document/store';
import { diagnosisText } from '../../core/trace/diagnosis';
import { showLogs } from '../../core/trace/views';
import { Badge, Banner, Button, choose, pickFile, Select, showError } from '../../ui';
import { openRecording, showSession, type useLog } from './open';
import { t } from './strings';

type OpenLog = NonNullable<ReturnType<typeof useLog.getState>['opened']>;

/** Graphs of different apps often share a name, so the open app is used only when the user says so. */
async function showOnGraph({ file }: OpenLog): Promise<void> {
  const { app } = useDocument.getState();
  const choices = [
    { id: 'file', label: t('chooseProperty') },
    { id: 'open', label: t('useOpenApp', { app: app?.name ?? '' }), variant: 'primary' },
  ] as const;
  const source = app ? await choose({ title: t('whichApp'), choices: [...choices] }) : 'file';
  if (source === 'open') return openRecording(file, app);
  const property = source && (await pickFile('.json'));
  if (!property) return;
  const files = { [PROPERTY]: { status: 'read', text: await property.text(), encoding: 'utf-8' } } as const;
  await openRecording(file, readApp({ root: '', files, addons: [], variables: [] }));
}

function sessionLabel({ name, pid, time, findings }: LogSession): string {
  const clock = time !== undefined && new Date(time).toISOString().slice(11, 19);
  return [findings.length > 0 && '⚠', name || (pid && t('process', { pid })), clock].filter(Boolean).join(' ') || '…';
}

/** Names the log, and offers its other sessions and a graph to show it on. */
export function LogTitle({ opened }: { opened: OpenLog }): ReactNode {
  const { file, log, session } = opened;
  const { sessions, sessionCount, lines } = log;
  return (
    <>
      <Badge tone="accent">{t('log')}</Badge>
      <h2 className="truncate">{[file.name, session.recording.graph.graph].filter(Boolean).join(' ▸ ')}</h2>
      <span className="muted">{t('lines', { lines: lines.toLocaleString() })}</span>
      {sessions.length > 1 && (
        <Select
          aria-label={t('session')}
          value={sessions.indexOf(session)}
          onChange={({ target }) => showSession({ ...opened, session: sessions[target.selectedIndex] ?? session })}
        >
          {sessions.map((each, index) => (
            <option key={index} value={index}>
              {sessionLabel(each)}
            </option>
          ))}
        </Select>
      )}
      {sessionCount > sessions.length && (
        <span className="muted">{t('someSessions', { kept: sessions.length, all: sessionCount })}</span>
      )}
      <span className="spacer" />
      {!session.onGivenGraph && (
        <Button icon={Workflow} onClick={() => showOnGraph(opened).catch(showError)}>
          {t('showOnGraph')}
        </Button>
      )}
    </>
  );
}

function FindingBanner({ finding, opened }: { finding: LogFinding; opened: OpenLog }): ReactNode {
  const { line, seq, channel, times, vague } = finding;
  const session = opened.log.sessions.find(({ findings }) => findings.some((each) => each.line === line));

  function showLine(): void {
    if (session && session !== opened.session) showSession({ ...opened, session });
    showLogs({ seq });
  }

  const action = (
    <Button size="small" disabled={!session} onClick={showLine}>
      {t('line', { line })}
    </Button>
  );
  return (
    <Banner tone={vague ? 'warning' : 'danger'} actions={action}>
      {channel && opened.log.sessions.length > 1 && <Badge>{channel}</Badge>} {diagnosisText(finding)}{' '}
      {times > 1 && <span className="muted">{t('times', { times })}</span>}
    </Banner>
  );
}

/** Gives the root cause first, or says what was looked at and found healthy. */
export function LogFindings({ opened }: { opened: OpenLog }): ReactNode {
  const { findings, spokenTurns } = opened.log;
  return (
    <div className="log-findings">
      {findings.map((finding) => (
        <FindingBanner key={`${finding.line} ${finding.cause}`} finding={finding} opened={opened} />
      ))}
      {findings.length === 0 && (
        <Banner tone={spokenTurns > 0 ? 'success' : 'info'}>
          {spokenTurns > 0 ? t('healthy', { turns: spokenTurns }) : t('nothingSeen')}
        </Banner>
      )}
      {opened.log.startMissing && <Banner>{t('logStartMissing')}</Banner>}
      {opened.session.hasGaps && <Banner>{t('logGaps')}</Banner>}
    </div>
  );
}
