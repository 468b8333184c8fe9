import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    // The page's scripts share one scope. Each names what it exports, and tsc finds unknown names.
    files: ["*.js"],
    languageOptions: { sourceType: "script" },
    rules: {
      "no-undef": "off",
      "curly": ["error", "multi-line"],
      "eqeqeq": "error",
      "max-len": ["error", 100],
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "semi": "error",
      "strict": ["error", "global"],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => (
          { property, message: "Text must stay text." })),
      ],
    },
  },
];
