"use client";

import {
  columnVisibilityFeature,
  createColumnHelper,
  functionalUpdate,
  rowSelectionFeature,
  rowSortingFeature,
  tableFeatures,
  useTable,
  type RowSelectionState,
} from "@tanstack/react-table";
import clsx from "clsx";
import { ArrowDown, ArrowUp, ChevronDown, ChevronRight, Columns3, Search, SearchX } from "lucide-react";
import { createContext, Fragment, use, useMemo, useState, type ReactNode } from "react";
import type { TablePage } from "@/lib/console/paging";
import { Button } from "../ui/button";
import { LazyInput } from "../ui/lazy-input";
import { Menu, MenuCheck } from "../ui/menu";
import { EmptyState } from "../ui/notice";
import { FilterControl, type Filter } from "./filters";
import { Pager } from "./pager";
import { useQuery, type QueryState } from "./use-query";

export interface Column {
  id: string;
  label: string;
  /** What the label means, where it is a term of ours. */
  hint?: string;
  sortable?: boolean;
  /** Until it is chosen. */
  hidden?: boolean;
  /** For numbers and row actions. */
  alignRight?: boolean;
  /** Its cells hold sentences, so on a phone they go under their label, not beside it. */
  isLong?: boolean;
}

/** The server renders the cells. */
export interface Row {
  key: string;
  /** Names the row to a screen reader, where the key would not. */
  label?: string;
  cells: Record<string, ReactNode>;
  /** Shown under the row while the URL's `open` names it. */
  detail?: ReactNode;
}

interface Props {
  /** In the plural: "users". */
  noun: string;
  columns: Column[];
  page: TablePage<Row>;
  filters?: Filter[];
  /** Shown when there is nothing at all, as against nothing that matches. */
  empty: ReactNode;
  actions?: ReactNode;
  /** Shown while rows are selected. They read the selection with useSelection. */
  bulkActions?: ReactNode;
  isExpandable?: boolean;
  /** For a table in a dialog, which has no URL of its own. */
  state?: QueryState;
}

const Selection = createContext({ keys: [] as string[], clear: () => {} });
export const useSelection = () => use(Selection);

const features = tableFeatures({ rowSortingFeature, columnVisibilityFeature, rowSelectionFeature });
const helper = createColumnHelper<typeof features, Row>();

/** The one table. Its search, filters, order, page and columns live in the URL, and the server does the work. */
export function DataTable({
  noun,
  columns,
  page,
  filters = [],
  empty,
  actions,
  bulkActions,
  isExpandable,
  state,
}: Props) {
  const inUrl = useQuery();
  const { query, update, isPending } = state ?? inUrl;
  const [rowSelection, setRowSelection] = useState<RowSelectionState>({});
  const sort = query.get("sort");
  const toggled = query.get("columns")?.split(",") ?? [];
  const sorting = sort ? [{ id: sort.replace(/^-/, ""), desc: sort.startsWith("-") }] : [];
  const columnVisibility = Object.fromEntries(
    columns.map(({ id, hidden = false }) => [id, hidden === toggled.includes(id)]),
  );
  const definitions = useMemo(
    () =>
      helper.columns(
        columns.map(({ id, label, sortable = false }) =>
          helper.accessor((row) => row.cells[id], { id, header: label, enableSorting: sortable }),
        ),
      ),
    [columns],
  );
  const table = useTable({
    features,
    columns: definitions,
    data: page.items,
    getRowId: (row) => row.key,
    manualSorting: true,
    sortDescFirst: false,
    enableMultiSort: false,
    state: { sorting, columnVisibility, rowSelection },
    onRowSelectionChange: setRowSelection,
    onSortingChange(updater) {
      const [next] = functionalUpdate(updater, sorting);
      update({ sort: next && `${next.desc ? "-" : ""}${next.id}`, page: undefined });
    },
    onColumnVisibilityChange(updater) {
      const next = functionalUpdate(updater, columnVisibility);
      update({
        columns:
          columns
            .filter(({ id, hidden = false }) => next[id] === hidden)
            .map(({ id }) => id)
            .join() || undefined,
      });
    },
  });

  if (page.unfiltered === 0) return <div className="rounded-lg border bg-surface">{empty}</div>;
  // Only rows in view count as selected, so that nothing unseen is acted on.
  const keys = page.items.map(({ key }) => key).filter((key) => rowSelection[key] === true);
  const alignment = (id: string) => columns.find((column) => column.id === id)?.alignRight && "text-right tabular-nums";
  const isSortable = columns.some(({ sortable }) => sortable);
  const clearFilters = () =>
    update(Object.fromEntries(["q", "page", ...filters.map(({ name }) => name)].map((name) => [name, undefined])));

  return (
    <div className="min-w-0 rounded-lg border bg-surface" aria-busy={isPending}>
      <div className="flex flex-wrap items-center gap-2 border-b p-2.5 print:hidden">
        <div className="relative min-w-44 max-sm:flex-1 sm:w-60">
          <Search size={14} className="pointer-events-none absolute top-2.25 left-2.5 text-muted" aria-hidden />
          <LazyInput
            type="search"
            aria-label={`Search ${noun}`}
            placeholder={`Search ${noun}…`}
            className="control pl-8!"
            value={query.get("q") ?? ""}
            onValue={(q) => update({ q: q || undefined, page: undefined })}
          />
        </div>
        {filters.map((filter) => (
          <FilterControl
            key={filter.name}
            filter={filter}
            value={query.get(filter.name) ?? ""}
            onValue={(value) => update({ [filter.name]: value, page: undefined })}
          />
        ))}
        <span className="flex-1 max-sm:hidden" />
        {actions}
        {columns.length > 2 && (
          <Menu trigger={<Button icon={Columns3} label="Choose columns" />}>
            {table
              .getAllLeafColumns()
              .slice(1)
              .map((column) => (
                <MenuCheck key={column.id} checked={column.getIsVisible()} onSelect={() => column.toggleVisibility()}>
                  {String(column.columnDef.header)}
                </MenuCheck>
              ))}
          </Menu>
        )}
      </div>
      {keys.length > 0 && (
        <div className="flex flex-wrap items-center gap-2 border-b bg-sunken px-4 py-2">
          <span className="mr-2 font-medium">{keys.length} selected</span>
          <Selection value={{ keys, clear: () => setRowSelection({}) }}>{bulkActions}</Selection>
        </div>
      )}
      {page.total === 0 ? (
        <EmptyState
          icon={SearchX}
          title={`No ${noun} match`}
          action={<Button onClick={clearFilters}>Clear the search and filters</Button>}
        />
      ) : (
        <>
          <div
            tabIndex={0}
            role="region"
            aria-label={`Table of ${noun}`}
            className={clsx(
              "relative overflow-x-auto -outline-offset-2! transition-opacity",
              isPending && "opacity-60",
            )}
          >
            <table className="stacks w-full sm:min-w-2xl print:min-w-0">
              <thead>
                <tr
                  className={clsx(
                    "flex-wrap items-center text-left max-sm:flex",
                    // On a phone only the headers that sort are shown, and they head no column.
                    isSortable &&
                      "max-sm:before:order-1 max-sm:before:pl-4 max-sm:before:text-xs max-sm:before:text-muted max-sm:before:content-['Sort_by']",
                  )}
                >
                  {isExpandable && (
                    <th className="w-8 max-sm:hidden print:hidden">
                      <span className="sr-only">Details</span>
                    </th>
                  )}
                  {bulkActions && (
                    <th className="w-8 pl-4">
                      <input
                        type="checkbox"
                        className="block size-4"
                        aria-label="Select all on this page"
                        checked={keys.length === page.items.length}
                        onChange={(event) => table.toggleAllRowsSelected(event.target.checked)}
                      />
                    </th>
                  )}
                  {table.getVisibleLeafColumns().map((column) => {
                    const order = column.getIsSorted();
                    const Arrow = order === "desc" ? ArrowDown : ArrowUp;
                    const label = String(column.columnDef.header);
                    const hint = columns.find(({ id }) => id === column.id)?.hint;
                    return (
                      <th
                        key={column.id}
                        title={hint}
                        aria-sort={order ? `${order}ending` : undefined}
                        className={clsx(
                          "caption h-9 px-4 whitespace-nowrap max-sm:order-2 max-sm:content-center max-sm:pr-0 max-sm:pl-3",
                          hint && "*:underline *:decoration-dotted *:underline-offset-4",
                          !column.getCanSort() && "max-sm:hidden",
                          alignment(column.id),
                        )}
                      >
                        {column.getCanSort() ? (
                          <button
                            type="button"
                            className="inline-flex h-6 items-center gap-1 hover:text-ink max-sm:text-ink"
                            onClick={() => column.toggleSorting()}
                          >
                            {label}
                            {order && <Arrow size={12} aria-hidden />}
                          </button>
                        ) : (
                          <span className={column.id === "actions" ? "sr-only" : ""}>{label}</span>
                        )}
                      </th>
                    );
                  })}
                </tr>
              </thead>
              <tbody>
                {table.getRowModel().rows.map((row) => (
                  <Fragment key={row.id}>
                    <tr className="break-inside-avoid border-t hover:bg-canvas">
                      {isExpandable && (
                        <td className="pl-2 print:hidden">
                          <Button
                            look="quiet"
                            icon={row.original.detail ? ChevronDown : ChevronRight}
                            label={`Details of ${row.original.label ?? row.id}`}
                            aria-expanded={!!row.original.detail}
                            className="-mr-3"
                            onClick={() => update({ open: row.original.detail ? undefined : row.id })}
                          />
                        </td>
                      )}
                      {bulkActions && (
                        <td className="pl-4">
                          <input
                            type="checkbox"
                            className="block size-4"
                            aria-label={`Select ${row.original.label ?? row.id}`}
                            checked={keys.includes(row.id)}
                            onChange={(event) => row.toggleSelected(event.target.checked)}
                          />
                        </td>
                      )}
                      {row.getVisibleCells().map(({ id, column }, index) => (
                        <td
                          key={id}
                          data-long={columns.find((declared) => declared.id === column.id)?.isLong || undefined}
                          data-label={index === 0 || column.id === "actions" ? "" : String(column.columnDef.header)}
                          className={clsx("h-10 max-w-md px-4 py-1.5 wrap-break-word", alignment(column.id))}
                        >
                          {row.original.cells[column.id]}
                        </td>
                      ))}
                    </tr>
                    {row.original.detail && (
                      <tr className="border-t bg-canvas">
                        <td colSpan={row.getVisibleCells().length + 1} className="max-w-0 p-4">
                          {row.original.detail}
                        </td>
                      </tr>
                    )}
                  </Fragment>
                ))}
              </tbody>
            </table>
          </div>
          <Pager {...page} onChange={update} />
        </>
      )}
    </div>
  );
}
