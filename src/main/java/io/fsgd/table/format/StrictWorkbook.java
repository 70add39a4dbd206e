package io.fsgd.table.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Objects;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Rewrites a workbook that the library cannot open, because it has the namespaces of Strict Open XML or holds dates as
 * ISO texts. The copy has no namespace but the one that the library asks for, and its dates are plain texts.
 */
final class StrictWorkbook {
    static final String STRICT_NAMESPACES = "http://purl.oclc.org/ooxml/";

    private static final String RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private StrictWorkbook() {}

    /** The workbook must have passed the guard, which bounds what is read here. */
    static void rewrite(Path file, Path copy) throws IOException, XMLStreamException {
        try (ZipFile zip = ZipFile.builder().setPath(file).get();
                ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
            out.setLevel(Deflater.BEST_SPEED);
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                if (WorkbookGuard.isXml(entry.getName())) {
                    out.putNextEntry(new ZipEntry(entry.getName()));
                    try (InputStream in = zip.getInputStream(entry)) {
                        XMLStreamWriter writer = XMLOutputFactory.newDefaultFactory()
                                .createXMLStreamWriter(new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
                        copy(WorkbookGuard.XML.createXMLStreamReader(in), writer);
                        writer.flush();
                    }
                }
            }
        }
    }

    private static void copy(XMLStreamReader in, XMLStreamWriter out) throws XMLStreamException {
        while (in.hasNext()) {
            switch (in.next()) {
                case XMLStreamConstants.START_ELEMENT -> start(in, out);
                case XMLStreamConstants.END_ELEMENT -> out.writeEndElement();
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> out.writeCharacters(in.getText());
                default -> {}
            }
        }
    }

    private static void start(XMLStreamReader in, XMLStreamWriter out) throws XMLStreamException {
        out.writeStartElement(in.getLocalName());
        for (int i = 0; i < in.getAttributeCount(); i++) {
            String name = in.getAttributeLocalName(i);
            String value = in.getAttributeValue(i);
            String namespace = Objects.requireNonNullElse(in.getAttributeNamespace(i), "");
            if (namespace.isEmpty()) {
                boolean date = in.getLocalName().equals("c") && name.equals("t") && value.equals("d");
                out.writeAttribute(
                        name,
                        date
                                ? "str"
                                : value.replace(STRICT_NAMESPACES + "officeDocument/relationships", RELATIONSHIPS));
            } else if (namespace.endsWith("/relationships") && name.equals("id")) {
                out.writeNamespace("r", RELATIONSHIPS);
                out.writeAttribute("r", RELATIONSHIPS, name, value);
            }
        }
    }
}
