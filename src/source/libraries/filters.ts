/** How a library's queries say which rows they are about. Names stand between spaces. */
export interface FilterSyntax {
  /** The first package of its row among the databases. */
  package: string;

  /** The methods whose first argument is a filter: `findOne({ id })`. */
  takesFilter?: string;
  /** Those whose second is: `distinct("name", { id })`. */
  takesFilterSecond?: string;
  /** Those whose first is a primary key, or may be one in place of a filter: `findByPk(id)`. */
  takesKey?: string;
  /** The methods that have the filter in an argument's property, by the place of the argument. */
  takesOptions?: readonly string[];
  /** That property. */
  option?: string;
  /** The methods that write a row that is already loaded: `row.save()`, `repository.save(row)`. */
  onRow?: string;
  /** The methods that are given such a row. */
  takesRow?: string;

  /** The keys and functions that join filters: `{ OR: […] }`, `or(…)`. */
  and?: string;
  or?: string;
  /** The operators that limit a column to given values. */
  equals?: string;
  /** The functions and methods that limit one to null, as for a soft delete. */
  isNull?: string;
  /** The operators that do neither. */
  others?: string;
  /** The keys that lead from a relation to the filter of its table. */
  related?: string;
  /** A list in place of a filter is a choice, as in `where: [a, b]`. */
  listIsChoice?: true;

  /** The chained methods that add a filter, a comparison or SQL: `.where("id", id)`. */
  where?: string;
  /** Those that add an alternative to all before them. */
  orWhere?: string;
  /** Those that add an alternative that limits nothing. */
  orOther?: string;
  /** Those that drop the filters before them. */
  resets?: string;
  /** Those that are given a choice: `.or([a, b])`. */
  whereAny?: string;
  /** Those that give the value for the column before them: `.where("id").equals(id)`. */
  completes?: string;
  /** Those that name the table. */
  from?: string;
  /** The methods and options that bring in another table, with conditions of their own. */
  joins?: string;
  /** The methods that may add any filter. */
  opaque?: string;
  /** Where a project can add methods of its own, all the others, which add no filter. */
  neutral?: string;
  /** The properties that change the method after them: `.or.where(…)`. */
  prefixes?: string;
  /** A join names a relation, and so need not name the column that it goes by. */
  joinsByRelation?: true;
  /** The methods that run a builder. Where awaiting it does so too, `then` is among them. */
  runs?: string;
  /** A chained method leaves its builder as it was, and gives a new one. */
  isImmutable?: true;

  /** The methods that make a query throw if it finds no row. */
  throws?: string;
  /** The option that does. */
  throwsWith?: string;
  /** The methods that make it give an `error` then. */
  fails?: string;
  /** The parts of a client that have the same methods, and no tables. */
  foreign?: string;
}

const SQL_JOINS = "join innerJoin leftJoin rightJoin fullJoin leftOuterJoin rightOuterJoin joinRaw having havingRaw";

const MONGO = {
  takesFilter: `find findOne count countDocuments exists update updateOne updateMany replaceOne findOneAndUpdate
    findOneAndReplace remove deleteOne deleteMany findOneAndDelete findOneAndRemove`,
  takesFilterSecond: "distinct",
  takesOptions: ["aggregate"],
  option: "$match",
  and: "$and",
  or: "$or",
  equals: "$eq $in",
  others: "$nor $not $ne $nin $gt $gte $lt $lte $exists $regex $type $text",
  opaque: "bulkWrite",
};

export const FILTER_SYNTAXES: readonly FilterSyntax[] = [
  {
    package: "@prisma/client",
    takesOptions: [
      `findMany findFirst findFirstOrThrow findUnique findUniqueOrThrow count aggregate groupBy update updateMany
      updateManyAndReturn upsert delete deleteMany`,
    ],
    option: "where",
    and: "AND",
    or: "OR",
    equals: "equals in",
    others: "NOT not notIn lt lte gt gte contains startsWith endsWith search mode isNot none every",
    related: "is some",
    throws: "findFirstOrThrow findUniqueOrThrow update delete",
  },
  {
    package: "drizzle-orm",
    takesOptions: ["findMany findFirst"],
    option: "where",
    and: "and AND",
    or: "or OR",
    equals: "eq inArray in",
    isNull: "isNull",
    others: `not ne gt gte lt lte isNotNull notInArray between notBetween like ilike notLike notIlike notExists
      arrayContains arrayContained arrayOverlaps NOT notIn`,
    where: "where",
    resets: "where",
    joins: SQL_JOINS,
    runs: "then execute all get run prepare",
  },
  {
    package: "mongoose",
    ...MONGO,
    takesKey: "findById findByIdAndUpdate findByIdAndDelete findByIdAndRemove",
    onRow: "save remove deleteOne updateOne",
    where: "where and find findOne match merge countDocuments updateOne updateMany deleteOne deleteMany",
    whereAny: "or",
    completes: "equals in",
    neutral: `select populate lean sort skip limit session orFail collation hint read readConcern maxTimeMS batchSize comment
      setOptions option allowDiskUse clone catch finally transform set count distinct estimatedDocumentCount ne nin nor gt gte lt
      lte exists regex size all elemMatch slice group project unwind lookup addFields facet sample replaceRoot sortByCount`,
    runs: "then exec cursor",
    throws: "orFail",
  },
  { package: "mongodb", ...MONGO, from: "collection" },
  {
    package: "typeorm",
    takesFilter: `findBy findOneBy findOneByOrFail findAndCountBy countBy existsBy update increment decrement restore delete
      softDelete`,
    takesKey: "findByIds update delete softDelete restore",
    takesOptions: ["find findOne findOneOrFail findAndCount count exists"],
    option: "where",
    onRow: "save remove softRemove",
    takesRow: "save remove softRemove",
    and: "And",
    or: "Or",
    equals: "Equal In Any",
    others: "Not LessThan LessThanOrEqual MoreThan MoreThanOrEqual Like ILike Between NotBrackets",
    isNull: "IsNull",
    listIsChoice: true,
    where: "where andWhere",
    orWhere: "orWhere",
    orOther: "orWhereInIds",
    resets: "where",
    from: "from update into",
    joins: `${SQL_JOINS} innerJoinAndSelect leftJoinAndSelect`,
    joinsByRelation: true,
    opaque: "setFindOptions",
    runs: "execute getOne getOneOrFail getMany getManyAndCount getCount getExists getRawOne getRawMany getRawAndEntities stream",
    throws: "findOneOrFail findOneByOrFail getOneOrFail",
  },
  {
    package: "sequelize",
    takesKey: "findByPk findById",
    takesOptions: [
      "find findAll findOne findAndCountAll count destroy restore findOrCreate",
      "update increment decrement max min sum",
      "aggregate",
    ],
    option: "where",
    onRow: "save update increment decrement restore destroy",
    and: "and $and",
    or: "or $or",
    equals: "eq in is any $eq $in",
    others: "not ne notIn gt gte lt lte between notBetween like notLike iLike notILike startsWith endsWith substring",
    joins: "include",
    joinsByRelation: true,
    opaque: "scope",
    throwsWith: "rejectOnEmpty",
  },
  {
    package: "knex",
    equals: "= in is",
    isNull: "whereNull",
    where: "where andWhere whereIn whereRaw andWhereRaw",
    orWhere: "orWhere orWhereIn orWhereRaw",
    orOther: `orWhereNot orWhereNotIn orWhereNull orWhereNotNull orWhereBetween orWhereNotBetween orWhereLike orWhereILike
      orWhereExists orWhereNotExists`,
    resets: "clearWhere",
    from: "from table into",
    joins: `${SQL_JOINS} whereExists`,
    opaque: "modify",
    prefixes: "and or not",
    runs: "then stream",
    foreign: "schema",
  },
  {
    package: "kysely",
    and: "and",
    or: "or",
    equals: "= == in is eb",
    others: "not between",
    where: "where",
    resets: "clearWhere",
    joins: `${SQL_JOINS} whereRef`,
    opaque: "$call",
    runs: "execute executeTakeFirst executeTakeFirstOrThrow stream",
    isImmutable: true,
    throws: "executeTakeFirstOrThrow",
    foreign: "schema",
  },
  {
    package: "@supabase/supabase-js",
    equals: "eq in is",
    where: "eq in is match filter",
    whereAny: "or",
    from: "from",
    runs: "then",
    fails: "single",
    foreign: "storage auth",
  },
];
