import type { ComponentChildren, FormHTMLAttributes, JSX } from "preact";

interface Props extends FormHTMLAttributes<HTMLFormElement> {
  label: string;
  placeholder: string;
  text?: string;
  children: ComponentChildren;
}

/** The box that a comment is typed in. Its buttons are `CommentControls`, which load later. */
export function CommentForm({ label, placeholder, text, children, ...form }: Props): JSX.Element {
  return (
    <form class="nb-form" method="post" {...form}>
      <label>
        {label}
        <textarea
          name="content"
          rows={3}
          dir="auto"
          required
          placeholder={placeholder}
          defaultValue={text}
        />
      </label>
      {children}
    </form>
  );
}
