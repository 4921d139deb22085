// Long lists show their start, so that the page stays quick.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

interface PagedProps<Item> {
  readonly items: readonly Item[];
  readonly size?: number | undefined;
  readonly children: (shown: readonly Item[]) => ComponentChildren;
}

export function Paged<Item>({ items, size = 50, children }: PagedProps<Item>): JSX.Element {
  const [count, setCount] = useState(size);
  const hidden = items.length - count;
  return (
    <>
      {children(items.slice(0, count))}
      {hidden > 0 && (
        <button type="button" class="more" onClick={() => setCount(4 * count)}>
          Show more ({hidden.toLocaleString("en")} left)
        </button>
      )}
    </>
  );
}

interface DataTableProps<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  readonly size?: number;
  readonly columns: Readonly<Record<string, (item: Item) => ComponentChildren>>;
}

export function DataTable<Item>({ label, items, size, columns }: DataTableProps<Item>): JSX.Element {
  return (
    <Paged items={items} size={size}>
      {(shown) => (
        <div class="scroller card" role="group" aria-label={label} tabIndex={0}>
          <table>
            <thead>
              <tr>
                {Object.keys(columns).map((heading) => (
                  <th scope="col">{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {shown.map((item) => (
                <tr>
                  {Object.values(columns).map((cell) => (
                    <td>{cell(item)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Paged>
  );
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="empty card">
      <p class="title">{title}</p>
      <p>{children}</p>
    </div>
  );
}
