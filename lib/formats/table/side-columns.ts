import { fold, words } from "./headers";

// Columns that stand beside a table's content.

const NUMBERING = words("no nr num number sn sno slno srno seq row index id 번호 순번 番号 項番 序号");
const DESCRIPTIONS = words(
  "description desc roledescription permissiondescription purpose meaning label displayname total beschreibung",
  "bezeichnung 설명 説明 概要 说明 描述",
);
const CATEGORIES = words(
  "category subcategory area section group domain kategorie bereich gruppe 구분 분류 대분류 중분류 카테고리 分類 区分",
  "大分類 カテゴリ カテゴリー 分类 类别",
);
const REMARKS = words(
  "remark remarks note notes comment comments condition conditions restriction restrictions bemerkung bemerkungen",
  "anmerkung anmerkungen kommentar hinweis 비고 備考 备注",
);
/** Who someone is, and when a row was written. */
const OF_THE_RECORD = words(
  "name fullname username firstname lastname email emailaddress createdat created updatedat createdby updatedby",
  "assignedat assignedby grantedat grantedby changedat changetim changetst orgflag colflag 이름 성명 氏名",
);

export const isCategory = (header: string) => CATEGORIES.includes(fold(header));
export const isRemark = (header: string) => REMARKS.includes(fold(header));
export const isDescription = (header: string) => DESCRIPTIONS.includes(fold(header));
export const isOfTheRecord = (header: string) => OF_THE_RECORD.includes(fold(header));

/** Its header may be "#", which folds to nothing. */
export function isNumbering(header: string, texts: string[]): boolean {
  const hasSuchHeader = fold(header) === "" || NUMBERING.includes(fold(header));
  return hasSuchHeader && texts.length > 0 && texts.every((text) => /^\d[\d.-]*$/.test(text));
}
