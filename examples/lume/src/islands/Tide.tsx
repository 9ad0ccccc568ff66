import { useState } from "preact/hooks";
import "./Tide.css";

const TWELFTHS = [0, 1, 3, 6, 9, 11, 12];

/** The height of a tide of `range` metres, hour by hour. */
export default function Tide({ range }: { range: number }) {
  const [hour, setHour] = useState(3);
  const share = TWELFTHS[hour] / 12;
  return (
    <div class="tide" style={{ "--level": `${10 + share * 90}%` }}>
      <output>{(share * range).toFixed(1)} m</output>
      <label>
        Hours after low water: {hour}
        <input
          type="range"
          max={6}
          value={hour}
          onInput={(event) => setHour(event.currentTarget.valueAsNumber)}
        />
      </label>
    </div>
  );
}
