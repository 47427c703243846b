export const article = (heading, ...keys) => `### ${heading}\n\n\`\`\`yaml\n${keys.join("\n")}\n\`\`\`\n\n`;

/** A constitution whose articles are numbered from SEC-001. */
export const constitution = (...articles) => `# Rules\n\n## Security\n\n${articles.join("")}`;

/** An article over everything in src/. */
export const at = (level, ...keys) => article("House rule", `level: ${level}`, "scope: src/", ...keys);

export const ban = (word, level = "L2", ...keys) => at(level, `pattern: ${word}`, ...keys);
