//! What site generators make of Markdown.

/// The packages that turn the images in Markdown and MDX into imports.
pub const IMPORTERS_OF_IMAGES: &[&str] = &[
    "astro",
    "@docusaurus/core",
    "fumadocs-mdx",
    "gatsby-remark-images",
    "nextra",
    "rehype-mdx-import-media",
    "remark-mdx-images",
    "rspress",
    "@rspress/core",
    "vitepress",
    "vuepress",
];
