import { fold, words } from "./headers";

const YES_IS_ENABLED = words(
  "enabled active activestatus currentlyactive activated employed allowed granted aktiv aktiviert 재직여부 사용여부",
  "활성 활성여부 활성화 재직 有効 在籍 在職 启用 是否在职 是否启用 activo actif ativo",
);
const YES_IS_DISABLED = words(
  "disabled inactive suspended terminated blocked locked deactivated deleted archived revoked denied exclude excluded",
  "leaver blocksignin signinblocked blockcredential gesperrt inaktiv deaktiviert ausgeschieden 퇴사여부 퇴직여부",
  "resigned exited offboarded former formeremployee exemployee 퇴사 비활성 잠금여부 無効 退職 禁用 是否离职",
);
const OF_A_STATUS = words(
  "status employmentstatus employmenthistorystatus workerstatus staffstatus hrstatus newstatus useraccountcontrol",
  "effect eft decision beschäftigungsstatus mitarbeiterstatus kontostatus 상태 재직상태 재직구분 계정상태 状態 在籍状況",
  "在籍区分 在職状況 ステータス 状态 在职状态",
);

/** "isActive", "Account Enabled" and "deleted_flag" are "active", "enabled" and "deleted". */
const stemOf = (header: string) =>
  fold(header).replace(/^(is|account|user(?!accountcontrol)|employee|emp(?=status))+|(flag|yn|yesno|フラグ)$/g, "");

export function statusFieldOf(header: string): "enabled" | "disabled" | "status" | undefined {
  const stem = stemOf(header.slice(0, 80));
  if (YES_IS_ENABLED.includes(stem)) return "enabled";
  if (YES_IS_DISABLED.includes(stem)) return "disabled";
  return OF_A_STATUS.includes(stem) ? "status" : undefined;
}

/** Such as "Date Left", "Resignation Date" and "deleted_at". */
export const tellsOfLeaving = (header: string) =>
  /^(date(of)?)?(dol|left|(resign|offboard|terminat|deactivat|separat)(ed|ing|a?t?ion)|deleted|disabled|departure)(on|at|date)?$/.test(
    fold(header.slice(0, 80)),
  );

/** These say that someone has gone, under whatever header. */
const LEAVING = words(
  "terminated resigned leaver offboarded deprovisioned dismissed exemployee ausgeschieden ausgetreten 퇴사 퇴직 退職",
  "退職済 退職済み 离职",
);
const DISABLED = [
  ...LEAVING,
  ...words(
    "disabled inactive notactive suspended deactivated deleted archived blocked locked lockedout expired retired left",
    "former deceased separated staged revoked deny denied inaktiv gesperrt deaktiviert 비활성 정지 중지 잠금 미사용 無効",
    "停止 退社 禁用 停用 inactivo inactif inativo",
  ),
];
const ENABLED = words(
  "enabled active activated employed current allow allowed grant granted permit aktiv aktiviert 재직 재직중 활성 정상",
  "사용 有効 在籍 在籍中 在職 在職中 在职 启用 正常 activo actif ativo",
);
/** What "Status" holds where it is about the contract, or the family. Nobody is disabled by these. */
const OTHER_SORTS = words(
  "fulltime parttime ft pt regular permanent temporary temp probationary probation contractor contract intern",
  "seasonal casual freelance consultant employee staff student faculty volunteer exempt nonexempt salaried hourly",
  "single married divorced widowed vollzeit teilzeit 정규직 계약직 正社員 契約社員",
);

export const isLeavingWord = (text: string) => LEAVING.includes(fold(text));
export const isOtherSortOfStatus = (text: string) => OTHER_SORTS.includes(fold(text));

/** Undefined for a word that is not surely one or the other, such as "On leave". */
export function isDisabledBy(text: string): boolean | undefined {
  const word = fold(text);
  if (DISABLED.includes(word)) return true;
  return ENABLED.includes(word) || OTHER_SORTS.includes(word) ? false : undefined;
}
