import { KeyRound, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { call } from '../../app/engine';
import { attempt } from '../../app/notices';
import { useCall } from '../../app/use-call';
import { Button, IconButton } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { TextField } from '../../ui/Field';
import { Prose } from '../../ui/Prose';

const places: Record<string, string> = {
  keychain: "In the system's secret storage",
  file: 'In a file that only you can read',
};

export default function TokenSettings() {
  const { value: tokens = [], failure, reload } = useCall('tokens.list', {});
  const [host, setHost] = useState('github.com');
  const [token, setToken] = useState('');
  const store = (forHost: string, secret: string) =>
    attempt(async () => {
      await call('tokens.set', { host: forHost, token: secret });
      if (secret) setToken('');
      reload();
    });
  return (
    <>
      {failure && <Callout {...failure} />}
      {tokens.length > 0 && (
        <ul className="box" aria-label="Tokens">
          {tokens.map((entry) => (
            <li key={entry.host + entry.keptIn} className="box-row">
              <KeyRound className="muted" /> <b className="grow truncate">{entry.host}</b>
              <span className="muted small">{places[entry.keptIn] ?? `From ${entry.keptIn}`}</span>
              {places[entry.keptIn] && (
                <IconButton
                  icon={Trash2}
                  label={`Remove the token for ${entry.host}`}
                  onClick={() => store(entry.host, '')}
                />
              )}
            </li>
          ))}
        </ul>
      )}
      <div className="token-form">
        <TextField label="Host" value={host} onChange={setHost} />
        <TextField
          label="Token"
          type="password"
          value={token}
          onChange={setToken}
          onKeyDown={({ key }) => key === 'Enter' && token && store(host, token)}
        />
        <Button disabledReason={token.trim() === '' && 'Paste a token first'} onClick={() => store(host, token)}>
          Save token
        </Button>
      </div>
      <Prose
        className="muted small"
        text="For private libraries. A token goes only to its own host, and never into a project. Write `user:token` for a server that wants a login."
      />
    </>
  );
}
