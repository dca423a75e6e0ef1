/** "Employee ID", "employee_id" and "EMPLOYEE-ID" are one header. So are "On leave" and "ON_LEAVE" as values. */
export const fold = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** A list of folded words, written with blanks between them. */
export const words = (...lines: string[]) => lines.join(" ").split(" ");

const PERSON = words("userid username user login uid employeeid staffid 사번 아이디 사용자");

/** These come before any other id, so that a list keeps landing on the users that it made before. */
export const PLAIN_IDS = ["id", ...PERSON, ...words("employeenumber employeeno objectid resourceid")];

const OTHER_IDS = words(
  "samaccountname userprincipalname upn loginid loginname accountname userlogin empid empno workerid personid",
  "staffnumber staffno personnelnumber personalnummer personalnr persnr mitarbeiternummer benutzername benutzer",
  "benutzerid kennung 사원번호 직원번호 사용자id 사용자아이디 계정 社員番号 従業員番号 社員id 社員コード 従業員コード",
  "ユーザーid ユーザid ユーザー名 ユーザー ログインid 工号 员工编号 用户名 账号",
);

export const EMAILS = words(
  "email emailaddress mail workemail primaryemail useremail emailadresse 이메일 메일 メール メールアドレス 邮箱",
);

/** Headers that surely say what may be done. */
export const OPERATIONS = words("operation operations action actions op");
/** Beside an object type, these hold operations too, but also levels such as "none". Alone, they name a permission. */
export const PERMISSIONS = words(
  "permission permissions entitlement perm entitlements perms permissionname permissioncode permissionkey",
  "permissionid privilege privileges right rights authority authorities capability access accesslevel",
  "berechtigung berechtigungen recht rechte zugriff 권한 권한명 権限 权限",
);

/** The headers by which each kind of column is known, the likeliest first. Those of a status are in status-words.ts. */
export const HEADERS = {
  id: [...PLAIN_IDS, ...OTHER_IDS, ...EMAILS, "employee"],
  name: words("name fullname displayname 이름 성명 사원명 직원명 氏名 名前 社員名 姓名 anzeigename"),
  leaving: words(
    "terminationdate dateoftermination termdate leavingdate dateofleaving exitdate separationdate lastworkingday",
    "lastdayofwork accountexpires accountexpirationdate austritt austrittsdatum 퇴사일 퇴사일자 퇴직일 退職日",
    "退職年月日 退社日 离职日期",
  ),
  user: [...PERSON, ...words("users subject member id uname identityid"), ...OTHER_IDS, ...EMAILS, "employee"],
  role: words(
    "role roles rolename staticrole 역할 agrname rolecode roleid userrole rolle rollen 역할명 ロール ロール名 役割 角色",
  ),
  type: [
    ...words("objecttype type resourcetype resource object resourcename module entity feature features function"),
    ...words("functionality menu screen page application ressource objekt modul funktion 기능 기능명 메뉴 화면 자원"),
    ...words("리소스 機能 機能名 画面 リソース メニュー 功能 模块 资源"),
    ...PERMISSIONS,
  ],
  operation: [...OPERATIONS, ...words("verb verbs aktion 동작 작업 操作 アクション"), ...PERMISSIONS],
  from: words(
    "from validfrom start startdate fromdat fromdate begindate begda effectivefrom effectivedate starts startsat",
    "gültigvon gültigab von beginn 시작일 시작일자 開始日 开始日期",
  ),
  until: words(
    "until validuntil expires expiresat expireson expiry expirydate expiration expirationdate 만료일 ablaufdatum",
    "revokedon revokedat",
  ),
  through: words(
    "validto to todat todate through validthrough enddate end endda effectiveto lastday gültigbis bis ende",
    "종료일 종료일자 終了日 有効期限 结束日期",
  ),
};

/** Headers are looked for only this far down. */
export const TOP_ROWS = 20;

const KNOWN = new Set(Object.values(HEADERS).flat());
export const isKnownHeader = (cell: string) => KNOWN.has(fold(cell));

/** The attributes' names for common headers in scripts that rules cannot use. */
const ATTRIBUTE_HEADERS = {
  department: "부서 부서명 소속 部署 部署名 所属 部門 部门",
  team: "팀 팀명 チーム 課",
  title: "직위 직책 役職 职位 职务",
  grade: "직급 等級",
  job: "직무 직종 職種 岗位",
  email: "이메일 메일 メール メールアドレス 邮箱",
  phone: "전화번호 연락처 휴대폰 電話番号 电话 手机号",
  location: "근무지 勤務地 工作地点",
  manager: "상사 관리자 上司 上長",
  role: "역할 ロール 役割 角色",
  employment_type: "고용형태 雇用形態 雇用区分",
  hire_date: "입사일 입사일자 入社日 入社年月日 入职日期",
  leaving_date: "퇴사일 퇴사일자 퇴직일 退職日 退職年月日 退社日 离职日期",
  status: "상태 재직상태 재직구분 状態 在籍状況 在籍区分 ステータス 状态",
  employee_number: "사번 사원번호 社員番号 従業員番号 工号",
  first_name: "名",
  last_name: "姓",
  name_reading: "フリガナ ふりがな",
  remarks: "비고 備考 备注",
};

const ATTRIBUTE_NAMES = new Map(
  Object.entries(ATTRIBUTE_HEADERS).flatMap(([name, headers]) => words(headers).map((header) => [header, name])),
);
export const attributeNameOf = (header: string) => ATTRIBUTE_NAMES.get(fold(header));
