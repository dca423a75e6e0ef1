import { links } from "@/lib/console/links";
import { standingInWords } from "@/lib/console/requests";
import type { RequestView } from "@/lib/operations/schemas/requests";
import { durationInWords } from "@/lib/policy/durations";
import { LinkRow, Rows } from "../portal/rows";
import { Badge } from "../ui/badge";
import { StatusBadge } from "./status";

interface Props {
  requests: RequestView[];
  zone: string;
  now: number;
  /** They are the viewer's own, so nobody is named. */
  areOwn?: boolean;
  hrefOf?(id: string): string;
}

export function RequestRows({ requests, zone, now, areOwn, hrefOf = links.ownRequest }: Props) {
  return (
    <Rows>
      {requests.map((request) => (
        <LinkRow
          key={request.id}
          href={hrefOf(request.id)}
          title={areOwn ? request.role : `${request.userName}: ${request.role}`}
          badges={
            <>
              <StatusBadge status={request.status} />
              {request.task && <Badge>{request.task}</Badge>}
            </>
          }
        >
          <p className="line-clamp-2 text-ink">{request.reason}</p>
          <p>
            {request.status === "pending" && `For ${durationInWords(request.duration)}. `}
            {standingInWords(request, zone, now)}
          </p>
        </LinkRow>
      ))}
    </Rows>
  );
}
