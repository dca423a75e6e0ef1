import { words } from "../headers";

/** Words that surely name something to do. "temporary", "own" and "full" do not. */
const OPERATION_WORDS = new Set(
  words(
    "read write view edit create update delete list get put post patch head options add remove insert select modify",
    "change approve reject review submit sign cosign cancel close reopen open archive restore export import print",
    "download upload share publish unpublish comment assign unassign manage admin administer configure execute run",
    "start stop restart deploy build release merge push pull clone fork invite search browse query index show new",
    "destroy store save copy move rename send receive reply forward audit monitor report analyse analyze verify",
    "validate certify authorize authorise confirm acknowledge request order purchase buy sell pay refund void bill",
    "charge transfer withdraw deposit reconcile book reserve schedule plan issue dispense prescribe diagnose treat",
    "admit discharge refer annotate amend append attach moderate escalate resolve triage enrol enroll register grade",
    "use access login call invoke trigger sync backup purge reset unlock install maintain operate inspect test ship",
    "pack pick scan track generate process record enter display preview draft subscribe vote rate translate tag",
    "lesen schreiben ändern löschen anlegen erstellen bearbeiten anzeigen freigeben genehmigen drucken ausführen",
    "조회 등록 수정 삭제 읽기 쓰기 생성 승인 반려 출력 실행 관리 열람 작성 閲覧 参照 編集 登録 更新 削除 作成 承認 印刷 実行",
    "查看 新增 编辑 修改 删除 审批 导出",
  ),
);

export const isOperationWord = (text: string) => OPERATION_WORDS.has(text.toLowerCase());

/** "can_read" and "Can Read" are "read". Undefined for a header that names no operation. */
export function operationInHeader(header: string): string | undefined {
  const word = header.replace(/^(can|may|allow|perm)[\s_-]?/i, "");
  return isOperationWord(word) ? word : isOperationWord(header) ? header : undefined;
}

/** The words of "read, write" and of "read/write". */
export const wordsIn = (text: string) =>
  text
    .split(/[,;|/+&·・、\n]/)
    .map((word) => word.trim())
    .filter(Boolean);

export function listsOperations(text: string): boolean {
  const listed = wordsIn(text);
  return listed.length > 0 && listed.every(isOperationWord);
}
