import { X } from 'lucide-react';
import { attempt, dismiss, useNotices } from '../app/notices';
import { Button, IconButton } from '../ui/Button';
import { Callout } from '../ui/Callout';

export function NoticeStack() {
  const notices = useNotices((state) => state.notices);
  return (
    <section className="notices" aria-label="Notices" aria-live="polite">
      {notices.map((notice) => {
        const { action } = notice;
        const act = () => {
          dismiss(notice);
          if (action) attempt(action.run);
        };
        return (
          <Callout key={notice.message} tone={notice.tone} message={notice.message} hint={notice.hint}>
            {action && <Button onClick={act}>{action.title}</Button>}
            <IconButton icon={X} label="Dismiss" onClick={() => dismiss(notice)} />
          </Callout>
        );
      })}
    </section>
  );
}
