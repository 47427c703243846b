/**
 * The English for the words in which other languages state the commonest rules, and for those that limit or reverse one.
 * Each line gives the English, then the words that mean it. A dash stands for a word that English does without.
 */
export const GLOSSARIES = {
  chinese: `
    must: 必须 必須 务必 需要 强制 強制 须
    should: 应该 應該 应当 應當 应 應
    never: 禁止 严禁 嚴禁 不得 不可 不要 不允许 不允許 不能 杜绝
    not: 不 未 无 無 没有 沒有 非
    avoid: 避免
    non-negotiable: 不可协商 不可協商 不可妥协 不可妥協 不可变更 不可變更
    must not exceed: 不超过 不超過 不得超过 不得超過 不能超过
    should not exceed: 不应超过 不應超過
    at least: 至少 不低于 不低於 不得低于 不得低於 不少于 最低
    or higher: 以上 及以上 或更高
    reach: 达到 達到
    use: 使用 采用 採用 统一使用 統一使用 一律使用 遵循
    enable: 启用 啟用 开启 開啟
    have: 有 包含 添加
    written: 编写 編寫 撰寫
    as: 作为 作為
    via: 通过 透過
    all: 所有 全部
    each: 每个 每個 单个 單個 單一
    and: 和 与 與 及 以及 且
    or: 或 或者
    -: 的 均 都 一律
    unless: 除非 除了 除外 例外 但 但是 豁免
    if: 如果 若 必要时 必要時 时 時 视情况 尽量 盡量
    only: 仅 僅 只 限
    may: 可以 允许 允許 可
    optional: 可选 可選
    recommended: 推荐 推薦 建议 建議 优先 優先
    e.g.: 例如 如 示例 范例 範例
    etc: 等
    alternative: 替代 备选 備選 候选
    future: 未来 未來 计划 計劃 后续 後續
    deprecated: 废弃 弃用 棄用 旧 舊 历史 歷史 反模式 反例
    frontend: 前端 客户端 客戶端 小程序 页面 頁面
    backend: 后端 後端 服务端 服务器 伺服器
    components: 组件 組件 元件
    layer: 层 層 脚本 腳本
    stack: 技术栈 技術棧 技術堆疊 技术选型 技術選型 核心技术 技术约束 技術約束 技术标准 技术决策 技術基線
    framework: 框架
    language: 语言 語言
    runtime: 运行时 運行時 运行环境
    package manager: 包管理 包管理器 包管理工具 依赖管理 套件管理
    strict mode: 严格模式 嚴格模式
    type: 类型 型別 類型
    type safety: 类型安全 型別安全
    code: 代码 代碼 程式碼 源码 源代码
    project: 项目 專案
    repository: 仓库 代码库 版本控制
    files: 文件 檔案
    file names: 文件名 文件命名 檔名
    functions: 函数 函式 函數 函数名
    variables: 变量 變數 变量名
    constants: 常量 常數
    classes: 类 类名 類別
    interfaces: 接口 介面
    naming: 命名
    lines: 行
    length: 长度 長度
    cyclomatic complexity: 圈复杂度
    comments: 注释 註解 註釋
    exported: 导出
    test: 测试 測試
    unit: 单元 單元
    coverage: 覆盖率 覆蓋率
    secrets: 密钥 金鑰 密鑰 机密 機密 凭证 憑證
    passwords: 密码 密碼
    sensitive information: 敏感信息 敏感資訊
    hardcode: 硬编码 硬編碼
    commit: 提交 提交到
    environment variables: 环境变量 環境變數
    rules: 规则 規則 规范 規範 要求 标准 標準 原则 原則 约束 約束 必须遵守 必須遵守
    quality: 质量 品質
    security: 安全`,
  japanese: `
    must: 必須 必ず すること とする しなければならない
    is forbidden: は禁止 を禁止 禁止 の使用は禁止 の使用を禁止 使用禁止 は使用しない を使用しない 禁止する
    forbidden: 禁止事項
    not: ない なし せず 不要 不可 避ける
    or higher: 以上
    or fewer: 以内 以下
    use: 使用 使用する 採用 採用する
    enabled: 有効 有効化 有効化する 有効にする
    written: で記述 で記述し で記述する
    all: すべて 全て
    and: および 及び
    or: または もしくは
    -: は を の
    unless: ただし 例外 除く 除き 以外 原則として やむを得
    if: 場合 必要に応じて 可能な限り
    only: のみ 限り
    may: 許可 許容
    optional: 任意
    recommended: 推奨 優先
    e.g.: 例 例えば
    etc: など 等
    alternative: 代替 候補 検討
    future: 将来 予定 今後
    deprecated: 非推奨 廃止 旧 アンチパターン
    frontend: フロントエンド クライアント
    backend: バックエンド サーバー
    components: コンポーネント
    layer: 層 レイヤー スクリプト
    stack: 技術スタック 使用技術 技術選定 技術制約 技術標準 採用技術
    framework: フレームワーク
    language: 言語
    runtime: ランタイム 実行環境
    package manager: パッケージマネージャ パッケージマネージャー パッケージ管理
    mode: モード
    type: 型
    type safety: 型安全性 型安全
    code: コード
    files: ファイル
    file names: ファイル名
    functions: 関数
    variables: 変数
    constants: 定数
    classes: クラス
    naming: 命名
    lines: 行
    test: テスト
    coverage: カバレッジ
    rules: 規則 規約 ルール 要件 基準 対象
    quality: 品質`,
  spanish: `
    must: debe deben deberá deberán obligatorio obligatoria
    never: nunca prohibido prohibida prohibidos prohibidas queda_prohibido se_prohíbe está_prohibido no_se_permite
    never use: no_usar no_utilizar
    forbidden: prohibiciones
    without: sin
    avoid: evitar
    non-negotiable: no_negociable innegociable
    use: usar utilizar usa utiliza usarse
    be: ser estar
    enabled: habilitado activado
    all: todo toda todos todas
    and: y
    or: o
    with: con
    for: para
    in: en dentro_de
    outside: fuera_de
    directly: directamente
    -: el la los las de del
    unless: salvo excepto excepción excepciones a_menos_que pero
    if: si cuando
    only: solo sólo únicamente
    may: puede pueden permitido permitida
    optional: opcional
    recommended: recomendado recomendada preferir preferido
    e.g.: ejemplo ejemplos ej
    alternative: alternativa alternativas
    future: futuro futura
    components: componentes
    layer: capa cliente servidor
    stack: tecnologías stack_tecnológico restricciones_técnicas
    language: lenguaje
    package manager: gestor_de_paquetes
    strict: estricto
    mode: modo
    types: tipo tipos
    code: código
    files: archivos
    functions: funciones
    lines: líneas
    test: pruebas
    coverage: cobertura
    minimum: mínima mínimo
    secrets: secretos credenciales
    hardcode: hardcodear
    commit: commitear
    environment variables: variables_de_entorno
    rules: reglas principios
    quality: calidad`,
  portuguese: `
    must: deve devem deverá obrigatório obrigatória
    never: nunca proibido proibida proibidos é_proibido vedado
    never use: não_usar não_utilizar não_use
    forbidden: proibições
    not: não
    without: sem
    avoid: evitar evite
    non-negotiable: não_negociável inegociável
    use: usar utilizar usa utiliza
    be: ser estar
    enabled: habilitado ativado
    all: todo toda todos todas
    and: e
    or: ou
    with: com
    for: para
    in: em no na nos nas dentro_de
    outside: fora_de
    directly: diretamente
    -: o os de do da dos das
    unless: salvo exceto exceção exceções a_menos_que mas
    if: se quando
    only: apenas somente só
    may: pode podem permitido permitida
    optional: opcional
    recommended: recomendado recomendada preferir preferencialmente
    e.g.: exemplo exemplos ex
    alternative: alternativa alternativas
    future: futuro futura
    components: componentes
    layer: camada cliente servidor
    stack: tecnologias stack_tecnológica restrições_técnicas
    language: linguagem
    package manager: gerenciador_de_pacotes
    strict: estrito
    mode: modo
    types: tipo tipos
    code: código
    files: arquivos
    functions: funções
    lines: linhas
    test: testes
    coverage: cobertura
    minimum: mínima mínimo
    secrets: segredos credenciais
    environment variables: variáveis_de_ambiente
    rules: regras princípios
    quality: qualidade`,
};
