import { chooseFolder } from '../../app/choose-folder';
import { Button } from '../../ui/Button';
import { TextField } from '../../ui/Field';

export function LocationField({ value, onChange }: { value: string; onChange(value: string): void }) {
  return (
    <TextField label="Location" value={value} onChange={onChange}>
      <Button onClick={async () => onChange((await chooseFolder('Choose a location')) ?? value)}>Browse…</Button>
    </TextField>
  );
}
